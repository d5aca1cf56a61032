const unquote = (value: string): string =>
  value.replace(/(?:=[0-9A-F]{2})+/gi, (run) => Buffer.from(run.replaceAll('=', ''), 'hex').toString())

export const unescapeText = (value: string): string =>
  value.replace(/\\(.)/gs, (_, escaped) => (escaped === 'n' || escaped === 'N' ? '\n' : escaped))

/** The first value of each property of one card, by upper-case name, unfolded and still escaped. */
export function readVCard(text: string): Map<string, string> {
  const properties = new Map<string, string>()
  const lines = text.replace(/\r\n[ \t]/g, '').split('\r\n')
  for (let at = 0; at < lines.length; at++) {
    const line = lines[at] as string
    const colon = line.indexOf(':')
    const [name = '', ...parameters] = line.slice(0, Math.max(colon, 0)).toUpperCase().split(';')
    const parts = [line.slice(colon + 1)]
    const quoted = parameters.includes('ENCODING=QUOTED-PRINTABLE')
    while (quoted && lines[at]?.endsWith('=') && at + 1 < lines.length) parts.push(lines[++at] as string)
    const value = quoted ? unquote(parts.map((part) => part.replace(/=$/, '')).join('')) : parts.join('')
    if (name && !properties.has(name)) properties.set(name, value)
  }
  return properties
}
