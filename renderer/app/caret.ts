const BLINK_MS = 8000

/** A blinking caret is most of what an idle window costs, so it comes to rest, as it does in GTK. */
export function restCaret(): void {
  const { style } = document.documentElement
  let timer: number | undefined
  const wake = (): void => {
    style.removeProperty('caret-animation')
    clearTimeout(timer)
    timer = window.setTimeout(() => style.setProperty('caret-animation', 'manual'), BLINK_MS)
  }
  for (const event of ['focusin', 'keydown', 'pointerdown']) addEventListener(event, wake, true)
}
