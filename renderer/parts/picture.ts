import { strings } from '../strings.ts'

const SIDE = 256

/** The middle square of a picture, small enough for a profile, and without the original's metadata. */
export async function scaledDown(file: File): Promise<string> {
  const image = await createImageBitmap(file).catch(() => {
    throw new Error(strings.profile.notAPicture)
  })
  const side = Math.min(image.width, image.height)
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE })
  canvas
    .getContext('2d')
    ?.drawImage(image, (image.width - side) / 2, (image.height - side) / 2, side, side, 0, 0, SIDE, SIDE)
  return canvas.toDataURL('image/webp', 0.85)
}
