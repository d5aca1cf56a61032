import { type ReactNode, useMemo } from 'react'
import { encode } from 'uqr'

/** The most that a QR code holds. */
const LONGEST = 2953

/** Black on white in either theme, since scanners expect that. */
export function QrCode({ text, label }: { text: string; label: string }): ReactNode {
  const drawing = useMemo(() => {
    if (text.length > LONGEST) return undefined
    const { size, data } = encode(text, { border: 4 })
    return { size, path: data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : ''))).join('') }
  }, [text])
  if (!drawing) return null
  return (
    <svg
      className="qr"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${drawing.size} ${drawing.size}`}
      shapeRendering="crispEdges"
    >
      <path d={drawing.path} />
    </svg>
  )
}
