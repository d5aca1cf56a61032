import type { ReactNode } from 'react'
import { useAction } from '../engine/hooks.ts'
import { strings } from '../strings.ts'
import { Avatar } from './Avatar.tsx'
import { Failure } from './controls.tsx'
import { scaledDown } from './picture.ts'

export function PictureField({ value, onChange }: { value: string; onChange(avatar: string): void }): ReactNode {
  const picking = useAction()
  const pick = (file?: File): void => file && picking.run(() => scaledDown(file).then(onChange))
  return (
    <>
      <div className="line">
        <label className="grow">
          {strings.profile.picture}
          <input type="file" accept="image/*" onChange={({ target }) => pick(target.files?.[0])} />
        </label>
        {value && (
          <>
            <Avatar id="0" picture={value} size={48} />
            <button type="button" onClick={() => onChange('')}>
              {strings.profile.removePicture}
            </button>
          </>
        )}
      </div>
      <Failure of={picking} />
    </>
  )
}
