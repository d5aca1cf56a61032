import type { CommitId, DeviceId } from '../../../hooks/index.ts'
import { ensure } from '../../base/index.ts'
import { type Node, packCommits } from '../../storage/index.ts'
import type { Conversation } from '../conversations/conversation.ts'
import { bucketsOf } from './buckets.ts'
import type { Channel, Channels } from './channel.ts'
import { headIds } from './fetcher.ts'
import { pushFrame } from './frames.ts'

/** Only commits among the newest this many are forwarded, each once, so that a replay cannot be multiplied. */
const RECENT = 1024
/** More than this at once is announced and fetched, which goes at the pace of the line. */
const PUSH_BYTES = 512 * 1024
const MOST_WAITING = 64

type Owed = { commits: readonly CommitId[]; depth: number }
type Memory = { forwarded: Set<number>; waiting: Owed[] }

/**
 * Sends new commits on their way. In a small swarm the author pushes them to everyone. In a large one it pushes to one
 * neighbour in each bucket, who does the same within that bucket, so each device gets one copy in about log N hops.
 */
export class Forwarding {
  readonly #self: DeviceId
  readonly #channels: Channels
  readonly #memory = new WeakMap<Conversation, Memory>()

  constructor(self: DeviceId, channels: Channels) {
    this.#self = self
    this.#channels = channels
  }

  /** `depth` is how many leading bits the devices that this one must serve share with it. Returns who was served. */
  push(
    conversation: Conversation,
    commits: readonly { id: CommitId; epoch: number }[],
    { depth, heads = conversation.history.heads }: { depth?: number; heads?: readonly Node[] } = {},
  ): Set<Channel> {
    if (commits.length === 0) return new Set()
    const { id, history, large } = conversation
    const ready = this.#channels
      .of(conversation)
      .filter(({ state, peer }) => state.standing === 'confirmed' && !peer.congested)
    const targets: { channel: Channel; depth?: number }[] =
      large || depth !== undefined
        ? bucketsOf(this.#self, ready, ({ peer }) => peer.device).flatMap(([channel], shared) =>
            channel && shared >= (depth ?? 0) ? [{ channel, depth: shared + 1 }] : [],
          )
        : ready.map((channel) => ({ channel }))
    if (targets.length === 0) return new Set()
    const { pack, count } = packCommits(history, commits, PUSH_BYTES)
    if (count < commits.length) return new Set()
    const served = targets.filter(({ channel }) => channel.peer.carries(pack))
    for (const { channel, depth } of served)
      channel.peer.send(pushFrame, { conversation: id, heads: headIds({ heads }), depth }, pack)
    return new Set(served.map(({ channel }) => channel))
  }

  /** Forwards these commits once they are checked and stored, which may be after their parents were fetched. */
  owe(conversation: Conversation, owed: Owed): void {
    const memory = ensure(this.#memory, conversation, () => ({ forwarded: new Set<number>(), waiting: [] }))
    memory.waiting = [...memory.waiting, owed].slice(-MOST_WAITING)
    this.resume(conversation)
  }

  resume(conversation: Conversation): void {
    const memory = this.#memory.get(conversation)
    if (!memory) return
    const { history } = conversation
    const { size } = history
    const { forwarded } = memory
    memory.waiting = memory.waiting.filter(({ commits, depth }) => {
      if (!history.find(commits.at(-1) ?? '')) return true
      const fresh = commits
        .flatMap((id) => history.find(id) ?? [])
        .filter(({ seq }) => seq > size - RECENT && !forwarded.has(seq))
      for (const { seq } of fresh) forwarded.add(seq)
      this.push(conversation, fresh, { depth })
      return false
    })
    if (forwarded.size > 2 * RECENT) for (const seq of forwarded) if (seq <= size - RECENT) forwarded.delete(seq)
  }
}
