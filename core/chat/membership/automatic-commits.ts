import { type DeviceId, holds, objection, type State } from '../../../hooks/index.ts'
import { Part } from '../../base/index.ts'
import type { Identity, People } from '../../identity/index.ts'
import { type Node, openMotions, type Stage } from '../../storage/index.ts'
import { type Conversation, type Conversations, draft, type Sync } from '../../swarm/index.ts'
import type { Kept } from '../kept/kept.ts'

/** Commits each resolution whose majority includes this account's vote. */
export function resolveMotions(stage: Stage, identity: Identity): void {
  const { account, device } = identity
  for (;;) {
    const { state } = stage
    const due = openMotions(state).find(
      ({ motion, target, voters, missing }) =>
        missing === 0 && voters.includes(account) && !objection(state, motion, target, identity),
    )
    if (!due || state.removal(account, device)) return
    stage.write(draft({ type: 'member', action: due.motion, uri: due.target }), identity)
  }
}

/** Adds this device to a conversation that its account is in. */
function enrol(stage: Stage, identity: Identity): void {
  const { state } = stage
  if (state.isMember(identity.account) && !state.accountOf(identity.device) && !identity.isRevoked)
    stage.write(draft({ type: 'member', action: 'device', uri: identity.device }), identity)
}

/** The newest commits that do not descend from any ban of this device or its account. */
function beforeBans({ history, state }: Conversation, { account, device }: Identity): Node[] {
  const bans = [...state.about(account), ...state.about(device)].filter(
    ({ kind, target }) => kind === 'ban' && state.of(target ?? account).ban,
  )
  const lifted = (ban: (typeof bans)[number]): boolean => {
    const unban = state.of(ban.target ?? account).lastUnban
    return unban !== undefined && holds(unban.view, ban)
  }
  const inForce = bans.filter((ban) => !lifted(ban))
  const reached = new Set(history.heads.map(({ seq }) => seq))
  const found: Node[] = []
  for (const { seq, epoch, parents } of history.table.backFrom(history.size)) {
    if (!reached.delete(seq)) continue
    const there = history.ledger.state([epoch])
    if (inForce.some((ban) => there.has(ban))) for (const parent of parents) reached.add(parent)
    else found.push(history.table.at(seq))
    if (reached.size === 0) break
  }
  return found.reverse()
}

/** A fetch that began with an old copy has caught up with someone who lacks what it was begun for, so it goes on. */
function isBehindItsCause({ state, self, phase, fetching, history, linkPass }: Conversation): boolean {
  const { joins, leaves, ban } = state.of(self)
  if (joins.length > 0 || leaves.length === 0 || ban || history.flaw) return false
  if (phase.name !== 'joining') return phase.name === 'following'
  return linkPass ? state.about(linkPass.link).length === 0 : !history.table.find(fetching?.invitation ?? '')
}

/** The invitation that the user accepted is in the history and open, or else a newer one by the same person is. */
function isInvitedAsTold({ fetching, self }: Conversation, state: State): boolean {
  const open = state.role(self) === 'invited' ? state.of(self).invitations : []
  if (!fetching?.invitation) return open.length > 0 || state.mode === 'public'
  return open.some(({ id, account }) => id === fetching.invitation || account === fetching.from[0])
}

type Uses = { identity: Identity; people: People; conversations: Conversations; sync: Sync; kept: Kept }

/** The commits that an engine writes by itself: its join, its device, resolutions that are due, and revocations. */
export class AutomaticCommits extends Part<Uses> {
  /** Runs when a fetch has all that its source had, before anything is written on it. Says whether that is enough. */
  beforeJoin: (conversation: Conversation) => Promise<boolean> = async () => true
  /** The state in which each conversation was last found to need nothing. */
  readonly #seen = new WeakMap<Conversation, State>()
  /** Revocations that wait until this device has caught up with another member. */
  readonly #waiting = new WeakSet<Conversation>()
  readonly #joining = new WeakSet<Conversation>()

  override start(): void {
    const { conversations, sync, identity, onError } = this.uses
    sync.caughtUp.on((conversation) => {
      if (conversation.fetching) this.join(conversation).catch(onError)
      else this.#review(conversation, true)
    })
    conversations.grew.on((conversation) => {
      if (!sync.isBehind(conversation)) this.#review(conversation, false)
    })
    // A device that is shut out cannot catch up, so there is nothing to wait for.
    conversations.changed.on((conversation) => {
      if (conversation.note.report && this.#waiting.has(conversation)) this.revoke(conversation).catch(onError)
    })
    identity.revoked.on(() => {
      for (const conversation of conversations.all()) this.#waiting.add(conversation)
    })
    conversations.each((conversation) => this.#review(conversation, false))
  }

  /** Whether a revocation on the present heads can void no honest work that this device could still fetch. */
  needsNoCatchUp(conversation: Conversation): boolean {
    const { identity, people, sync } = this.uses
    const { note, state } = conversation
    if (note.report || state.removal(identity.account, identity.device)) return true
    return sync.isInStep(conversation) || conversation.otherDevices().every((other) => people.isRevoked(other))
  }

  /** Commits the revocations of this account that the conversation lacks. */
  async revoke(conversation: Conversation): Promise<void> {
    const { identity } = this.uses
    const { account } = identity
    this.#waiting.delete(conversation)
    for (const device of this.#unrevoked(conversation))
      await conversation.history.add((stage) => {
        const { state } = stage
        if (state.revocation(account, device) || state.revocation(account, identity.device)) return
        const revocation = draft({ type: 'member', action: 'revoke', uri: device })
        if (!state.removal(account, identity.device)) {
          if (state.isMember(account)) stage.write(revocation, identity)
          return
        }
        // One try: if the ban is the admins' and not the thief's, it voids this revocation and every later one.
        if (state.about(device).some((change) => change.kind === 'revoke' && change.device === identity.device)) return
        const parents = beforeBans(conversation, identity)
        const there = conversation.history.ledger.state(parents.map(({ epoch }) => epoch))
        if (there.isMember(account) && !there.revocation(account, device)) stage.write(revocation, identity, parents)
      })
  }

  #unrevoked({ state, fetching, left, history }: Conversation): DeviceId[] {
    const { account, crls, isRevoked } = this.uses.identity
    if (fetching || left || history.flaw || isRevoked) return []
    return (Object.keys(crls) as DeviceId[]).filter((device) => !state.revocation(account, device))
  }

  #review(conversation: Conversation, caughtUp: boolean): void {
    const { identity, onError } = this.uses
    const { account, device } = identity
    const { state, history, fetching } = conversation
    if (fetching || history.flaw) return
    const fresh = this.#seen.get(conversation) !== state
    this.#seen.set(conversation, state)
    if (fresh && this.#unrevoked(conversation).length > 0) this.#waiting.add(conversation)
    if (this.#waiting.has(conversation) && (caughtUp || this.needsNoCatchUp(conversation)))
      this.revoke(conversation).catch(onError)
    if (!fresh) return

    const write = (stage: Stage): void => {
      const now = stage.state
      if (now.removal(account, device) || identity.isRevoked) return
      const lastJoin = now.about(account).findLast(({ kind }) => kind === 'join' || kind === 'remove')
      // The user already said yes, to an invitation that turned out void.
      if (now.role(account) === 'invited' && lastJoin?.kind === 'join' && now.voider(lastJoin))
        stage.write(draft({ type: 'member', action: 'join', uri: account }), identity)
      else enrol(stage, identity)
      resolveMotions(stage, identity)
    }
    history.add(write).catch(onError)
  }

  /** Ends the fetching of a conversation. One from a `backup` is kept as it was, even if this account was removed. */
  async join(conversation: Conversation, backup = false): Promise<void> {
    const { identity, conversations, notices } = this.uses
    const { account, device } = identity
    const { history } = conversation
    if (this.#joining.has(conversation) || history.size === 0) return
    this.#joining.add(conversation)
    try {
      if (!(await this.beforeJoin(conversation)) && !backup) return
      const joined =
        !history.flaw &&
        (await history.add((stage) => {
          const { state } = stage
          const [first] = history.ledger.graph.changes
          const isBetween =
            [first?.account, first?.target].sort().join() === [account, conversation.fetching?.partner].sort().join()
          if (state.mode === 'one-to-one' && !isBetween) return false
          if (state.mode !== conversation.fetching?.mode || state.removal(account, device)) return false
          // Before any member hears from this device: each word until then would be refused, and call for a proof.
          enrol(stage, identity)
          if (state.isMember(account)) return true
          const { linkPass } = conversation
          const pass = linkPass && state.role(linkPass.link) === 'invited' ? linkPass : undefined
          if (!pass && !isInvitedAsTold(conversation, state)) return false
          return Boolean(stage.write(draft({ type: 'member', action: 'join', uri: account, ...pass }), identity))
        }))
      if (!joined && !backup && isBehindItsCause(conversation)) return
      if (!joined && !backup && conversation.phase.name !== 'healing') {
        notices.tell({
          kind: 'join-failed',
          message: `You could not join "${conversation.profile.title}": the invitation does not hold. Ask for a new one.`,
        })
        conversations.chosen.emit(conversation, 'failed')
        await this.uses.kept.putAway(conversation, 'join-ended')
        return
      }
      conversations.fetched(conversation)
      this.#review(conversation, true)
      conversations.chosen.emit(conversation, 'joined')
      await conversations.noteChanged(conversation)
    } finally {
      this.#joining.delete(conversation)
    }
  }
}
