/** Ratios as bars on a logarithmic scale: to the right of the line Waggle is ahead, and to the left Jami is. */
export function chart(rows: readonly [label: string, ratio: number][]): string {
  const [ROW, AXIS, DECADE] = [28, 400, 130]
  const height = rows.length * ROW + 34
  const bars = rows.map(([label, ratio], at) => {
    const [y, length] = [at * ROW + 28, Math.log10(ratio) * DECADE]
    const times = `${Number((ratio >= 1 ? ratio : 1 / ratio).toPrecision(2))}×${ratio >= 1 ? '' : ' for Jami'}`
    return `<text x="10" y="${y + 14}">${label}</text><rect x="${(AXIS + Math.min(length, 0)).toFixed(0)}" y="${y}" width="${Math.abs(length).toFixed(0)}" height="20" fill="${ratio >= 1 ? '#f2b21b' : '#8a94a6'}"/><text x="${(AXIS + Math.max(length, 0) + 6).toFixed(0)}" y="${y + 14}">${times}</text>`
  })
  return `<svg xmlns="http://www.w3.org/2000/svg" width="820" height="${height}" font-family="sans-serif" font-size="13" fill="#1d1c1a"><title>Waggle against Jami</title>
<rect width="100%" height="100%" fill="#fff"/><text x="${AXIS + 6}" y="16" font-weight="bold">times better than Jami (log scale)</text>
${bars.join('\n')}
<path d="M${AXIS} 4V${height - 4}" stroke="#1d1c1a"/></svg>\n`
}
