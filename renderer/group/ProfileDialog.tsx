import { type ReactNode, useState } from 'react'
import type { Conversation, ConversationMode } from '../../core/api/types.ts'
import { api } from '../engine/connection.ts'
import { useAction } from '../engine/hooks.ts'
import { Avatar } from '../parts/Avatar.tsx'
import { Failure, Form, Modal } from '../parts/controls.tsx'

const SIDE = 256

/** The middle square of a picture, small enough for a profile, and without the original's metadata. */
async function scaledDown(file: File): Promise<string> {
  const image = await createImageBitmap(file).catch(() => {
    throw new Error('That file is not a picture that Waggle can read. Try a PNG or JPEG.')
  })
  const side = Math.min(image.width, image.height)
  const canvas = Object.assign(document.createElement('canvas'), { width: SIDE, height: SIDE })
  canvas
    .getContext('2d')
    ?.drawImage(image, (image.width - side) / 2, (image.height - side) / 2, side, side, 0, 0, SIDE, SIDE)
  return canvas.toDataURL('image/webp', 0.85)
}

type Props = { conversation?: Conversation; onClose(): void; onCreated?(id: string): void }

/** Starts a group, or changes the one that it is given. */
export function ProfileDialog({ conversation, onClose, onCreated }: Props): ReactNode {
  const [avatar, setAvatar] = useState(conversation?.avatar ?? '')
  const picking = useAction()
  const save = async (field: (name: string) => string): Promise<void> => {
    const profile = { title: field('title').trim(), description: field('description').trim(), avatar }
    if (conversation) await api.call('conversation.update', { conversation: conversation.id, ...profile })
    else {
      const { id } = await api.call('conversation.create', { mode: field('mode') as ConversationMode, ...profile })
      onCreated?.(id)
    }
    onClose()
  }
  const pick = (file?: File): void => file && picking.run(() => scaledDown(file).then(setAvatar))
  return (
    <Modal title={conversation ? 'Edit group' : 'New group'} onClose={onClose}>
      <Form submit={conversation ? 'Save' : 'Create'} onSubmit={save}>
        <label>
          Name
          <input name="title" required maxLength={200} dir="auto" defaultValue={conversation?.title} />
        </label>
        <label>
          Description
          <textarea name="description" rows={2} dir="auto" defaultValue={conversation?.description} />
        </label>
        <div className="line">
          <label className="grow">
            Picture
            <input type="file" accept="image/*" onChange={({ target }) => pick(target.files?.[0])} />
          </label>
          {avatar && (
            <>
              <Avatar id="0" picture={avatar} size={48} />
              <button type="button" onClick={() => setAvatar('')}>
                Remove
              </button>
            </>
          )}
        </div>
        <Failure of={picking} />
        {!conversation && (
          <label>
            Who can bring people in? This cannot be changed later.
            <select name="mode">
              <option value="invites-only">Any member can invite</option>
              <option value="admin-invites-only">Only admins can invite</option>
              <option value="public">Public: anyone who knows of it can join</option>
            </select>
          </label>
        )}
      </Form>
    </Modal>
  )
}
