import type { ReactNode } from 'react'
import { strings } from '../strings.ts'

/** Asked for twice, since one that is mistyped cannot be recovered. */
export function NewPassphrase({ required }: { required?: boolean }): ReactNode {
  return (
    <>
      <label>
        {strings.passphrase.new}
        <input name="passphrase" type="password" required={required} autoComplete="new-password" />
      </label>
      <label>
        {strings.passphrase.again}
        <input name="again" type="password" required={required} autoComplete="new-password" />
      </label>
    </>
  )
}

export function newPassphraseIn(field: (name: string) => string): string {
  if (field('passphrase') !== field('again')) throw new Error(strings.passphrase.differ)
  return field('passphrase')
}
