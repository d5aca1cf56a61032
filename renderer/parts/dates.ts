// Making a format costs far more than using one.
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: 'full' })
const SHORT_DAY = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric' })
const CLOCK = new Intl.DateTimeFormat(undefined, { timeStyle: 'short' })

/** A time is whatever its author's clock said, and `format` throws on one that is no date. */
const format = (style: Intl.DateTimeFormat, time: number): string =>
  Number.isNaN(new Date(time).getTime()) ? '' : style.format(time)

export const sameDay = (a: number, b: number): boolean => new Date(a).toDateString() === new Date(b).toDateString()
export const dayOf = (time: number): string => format(DAY, time)
export const clockOf = (time: number): string => format(CLOCK, time)
export const briefly = (time: number): string => format(sameDay(time, Date.now()) ? CLOCK : SHORT_DAY, time)
