import { z } from 'zod'
import { id, method, text } from './define.ts'

export const scratchMethods = {
  'scratch.create': method<{ id: string; path: string }>()(
    'A path in the home, for a client that has bytes and no files of its own',
    { name: text },
  ),
  'scratch.append': method()('Add bytes, in base64, to a scratch file', { id, data: z.string() }),
  'scratch.locate': method<{ path: string }>()('The path of a scratch file', { id }),
  'scratch.remove': method()('Delete a scratch file; otherwise it goes when the engine stops', { id }),
}
