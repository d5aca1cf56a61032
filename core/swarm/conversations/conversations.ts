import { randomBytes } from 'node:crypto'
import { dirname } from 'node:path'
import { z } from 'zod'
import type { AccountId, CommitId, ConversationId, Mode, RuleError } from '../../../hooks/index.ts'
import { FORMAT_VERSION, isObjectId, Ledger, MODES } from '../../../hooks/index.ts'
import { FLAWED, messageOf, WaggleError } from '../../api/index.ts'
import { objectId, Part, SerialByKey, Signal } from '../../base/index.ts'
import type { Identity, People } from '../../identity/index.ts'
import type { Dialect, Growth, Home, Node, Staged } from '../../storage/index.ts'
import { CommitTable, Database, disk, History, isCorruption, Repository } from '../../storage/index.ts'
import { Conversation, type Decorator, draft, type Marker, type Place } from './conversation.ts'
import type { Before, Fetch, Note, Unsent } from './phase.ts'
import { afterDamage, noteSchema } from './phase.ts'
import { Rebuilding } from './rebuilding.ts'

const schema = z.object({ notes: z.record(objectId, noteSchema).default({}) })

type Uses = {
  home: Home
  identity: Identity
  people: People
  meshDevices?: number
}

/** The index lists a commit only once it is flushed. Loading would drop those that the repository lacks, without a word. */
function hasLostCommits(repository: Repository, table: CommitTable, self: AccountId): boolean {
  const isLost = ({ id }: { id: CommitId }): boolean => !repository.heads.includes(id) && !repository.has(id)
  if (!table.heads().some(isLost)) return false
  // Otherwise it was put back from an older copy, and members have the rest.
  return repository.hadBadTail || repository.heads.length === 0 || table.undelivered(self).some(isLost)
}

/** Every conversation on this device: opening, starting and erasing them. */
export class Conversations extends Part<Uses> {
  readonly grew = new Signal<[Conversation, Growth]>(this.uses.onError)
  /** Commits that change no member are on disk, and can be sent. It comes before `grew`. */
  readonly flushed = new Signal<[Conversation, commits: readonly Staged[], heads: readonly Node[]]>(this.uses.onError)
  /** Its members or its profile changed. It comes after `grew`. */
  readonly regrouped = new Signal<[Conversation]>(this.uses.onError)
  /** It appeared or went, or something about it changed that is not in its history. */
  readonly changed = new Signal<[Conversation]>(this.uses.onError)
  /** It is to be fetched. */
  readonly began = new Signal<[Conversation]>(this.uses.onError)
  /** The user started or joined it, or left it; or a join has ended, well or badly. */
  readonly chosen = new Signal<[Conversation, 'enter' | 'leave' | 'joined' | 'failed']>(this.uses.onError)
  /** Lines that are already listed read differently, for a reason outside the history. */
  readonly redrawn = new Signal<[Conversation]>(this.uses.onError)
  readonly erased = new Signal<[Conversation]>(this.uses.onError)
  /** Its repository cannot be read, and why. */
  readonly damaged = new Signal<[ConversationId, string]>(this.uses.onError)
  /** The same, for those that are not open and wait to be set aside. */
  readonly unopened = new Map<ConversationId, string>()
  /** Those that could not be opened for a reason that healing does not mend, and why. */
  readonly leftShut = new Map<ConversationId, string>()
  /** How the histories that were imported from another program are read. */
  archiveDialect: Dialect | undefined
  /** Moves the kept copy of a history to this path, if there is one, and gives its note. */
  recall: (id: ConversationId, to: string) => Promise<Note | undefined> = async () => undefined
  /** Features add to each message what only they know. */
  readonly decorators: Decorator[] = []
  readonly markers: Marker[] = []
  readonly #notes = this.uses.home.document('conversations', schema, 'read marks, and joins and repairs under way')
  readonly database = new Database(this.uses.home.path('index.sqlite'))
  readonly #open = new Map<ConversationId, Conversation>()
  /** Apart from the others, so that nothing which faces the network can find them. */
  readonly #archives = new Map<string, Conversation>()
  /** Keeps one id from being opened while it is being erased. */
  readonly #lifecycle = new SerialByKey()

  override async start(): Promise<void> {
    const { home, notices } = this.uses
    const idsIn = (folder: string): ConversationId[] => {
      const names = disk.list(home.path(folder))
      for (const name of names) if (name.endsWith(disk.TEMPORARY)) disk.removeNow(home.path(folder, name))
      return names.filter(isObjectId)
    }
    if (this.#notes.wasLost) await this.#recallHealing()
    const joining = Object.entries<Note>(this.#notes.data.notes).flatMap(([id, note]) =>
      note.joining ? [id as ConversationId] : [],
    )
    const [ids, restored] = [new Set([...idsIn('conversations'), ...joining]), idsIn('restored')]
    const archives = [...idsIn('archives'), ...restored].filter((id) => !ids.has(id))
    const rebuilding = new Rebuilding(this.uses.emit, ids.size + archives.length)
    for (const id of [...ids, ...archives])
      try {
        const conversation = await this.#load(
          id,
          ids.has(id) ? 'conversations' : restored.includes(id) ? 'restored' : 'archives',
          rebuilding,
        )
        if (conversation.history.size > 0 || conversation.fetching) continue
        if ((await conversation.repository.objectCount()) > 0 || conversation.note.healing) {
          this.#open.delete(id)
          this.#archives.delete(id)
          await conversation.repository.close(false)
          throw new Error('it has lost its refs')
        }
        // A start that a crash cut short before its first commit.
        await this.erase(conversation)
      } catch (error) {
        if (isCorruption(error)) throw error
        const isNewer = (error as RuleError).rule === 'unknown-version'
        const isDamaged = ids.has(id) && disk.isDamage(error) && !isNewer
        ;(isDamaged ? this.unopened : this.leftShut).set(id, messageOf(error))
        const message = `A conversation could not be opened, and was left as it is: ${messageOf(error)}`
        if (!isDamaged) notices.tell({ kind: 'storage', conversation: id, message }, true)
      } finally {
        rebuilding.opened()
      }
    for (const { id } of this.database.all<{ id: ConversationId }>('SELECT id FROM conversations'))
      if (!ids.has(id) && !archives.includes(id)) new CommitTable(this.database, id).erase()
  }

  archives(): Conversation[] {
    return [...this.#archives.values()]
  }

  /** What the user sees: archives too, and none that was left. */
  visible(): Conversation[] {
    return [...this.all().filter(({ left }) => !left), ...this.archives()]
  }

  /** Checks all of it. */
  async openArchive(id: ConversationId, onChecked: (commits: number) => void): Promise<Conversation> {
    const archive = await this.#lifecycle
      .run(id, () => this.#load(id, 'archives', { indexed: async (commits) => onChecked(commits) }))
      .catch((error) => {
        new CommitTable(this.database, id).erase()
        throw error
      })
    this.changed.emit(archive)
    return archive
  }

  /** Moves a damaged repository out of the way, and starts fetching the conversation again. If that fails, it is `unopened`. */
  async setAside(
    id: ConversationId,
    joining: Fetch,
    before: Before | undefined,
    findUnsent: () => Promise<Unsent[]>,
  ): Promise<Conversation> {
    const { home } = this.uses
    await this.#lifecycle.run(id, async () => {
      const [open, { notes }, path] = [this.find(id), this.#notes.data, home.path('conversations', id)]
      const folder = `${id}-${Date.now()}`
      this.unopened.set(id, this.unopened.get(id) ?? 'it is damaged')
      this.#open.delete(id)
      if (open) this.changed.emit(open)
      await open?.history.close()
      await open?.repository.close(false)
      notes[id] = afterDamage(notes[id] ?? {}, { joining, before, folder, unsent: await findUnsent() })
      await this.#notes.save()
      await disk.makeFolder(home.path('damaged'))
      if (disk.exists(path)) await disk.move(path, home.path('damaged', folder))
      await disk.syncFolder(home.path('damaged'))
      await disk.syncFolder(home.path('conversations'))
      new CommitTable(this.database, id).clear()
    })
    const conversation = await this.fetch(id, this.#notes.data.notes[id]?.joining ?? joining)
    this.unopened.delete(id)
    return conversation
  }

  /** Those that were left too. */
  all(): Conversation[] {
    return [...this.#open.values()]
  }

  /** Does the same for all of them. One that fails takes no other with it. */
  each(work: (conversation: Conversation) => unknown): void {
    for (const conversation of this.all()) this.contain(() => work(conversation))
  }

  find(id: string): Conversation | undefined {
    return this.#open.get(id as ConversationId)
  }

  /** It has not been closed or erased. */
  holds(conversation: Conversation): boolean {
    return this.#placeOf(conversation).get(conversation.id) === conversation
  }

  #placeOf({ isArchive }: Conversation): Map<string, Conversation> {
    return isArchive ? this.#archives : this.#open
  }

  /** One that the user can see. */
  get(id: string): Conversation {
    const conversation = this.find(id) ?? this.#archives.get(id)
    if (!conversation || conversation.left)
      throw new WaggleError('unknown-conversation', 'There is no such conversation on this device.')
    return conversation
  }

  /** One that the user can write to, as far as anything but the rules has a say. */
  writable(id: string): Conversation {
    const conversation = this.get(id)
    if (conversation.imported)
      throw new WaggleError('read-only', 'This is an archive from Jami. It can be read and searched, and nothing more.')
    if (conversation.isArchive)
      throw new WaggleError('read-only', 'This is an archive of a conversation that was left. It can only be read.')
    if (conversation.history.flaw) throw new WaggleError('read-only', FLAWED)
    this.uses.identity.requireStanding()
    if (conversation.fetching)
      throw new WaggleError('syncing', 'The history is still being fetched. Try again when it is here.')
    const kind = conversation.reportedRemoval?.kind
    if (kind)
      throw new WaggleError(
        kind === 'device-banned' ? 'banned' : kind,
        'This device was removed from the conversation.',
      )
    return conversation
  }

  async create(mode: Mode, invited?: AccountId): Promise<Conversation> {
    const { identity } = this.uses
    identity.requireStanding()
    const nonce = randomBytes(16).toString('hex')
    const initial = draft({ type: 'initial', mode: MODES.indexOf(mode), nonce, version: FORMAT_VERSION, invited })
    // The folder is named after the first commit. Signing is deterministic, so writing it again gives the same id.
    const { id } = new Ledger().write(initial, identity, [], { read: () => undefined, has: () => false })
    const conversation = await this.#lifecycle.run(id, () => this.#load(id))
    try {
      await conversation.history.add((stage) => stage.write(initial, identity))
    } catch (error) {
      await this.erase(conversation).catch(this.uses.onError)
      throw error
    }
    this.chosen.emit(conversation, 'enter')
    return conversation
  }

  /** The user wants to join it. */
  async join(id: ConversationId, joining: Fetch): Promise<Conversation> {
    this.uses.identity.requireStanding()
    const conversation = await this.fetch(id, { ...joining, why: 'joining' })
    this.chosen.emit(conversation, 'enter')
    return conversation
  }

  /** Starts fetching a conversation, in order to join it or to add this device to it. */
  async fetch(id: ConversationId, joining: Fetch): Promise<Conversation> {
    if (this.#archives.get(id)?.imported)
      throw new WaggleError('read-only', 'That is the id of an archive on this device.')
    const conversation = await this.#lifecycle.run(id, async () => {
      const { notes } = this.#notes.data
      if (!this.find(id)) await this.#bringBack(id, 'conversations')
      notes[id] = Object.assign(notes[id] ?? {}, { joining, report: undefined })
      await this.#notes.save()
      return this.find(id) ?? this.#load(id)
    })
    this.began.emit(conversation)
    this.changed.emit(conversation)
    return conversation
  }

  /** Opens the kept copy of a history: as an archive, or as a conversation that this account is still in. */
  async reopen(id: ConversationId, asArchive: boolean): Promise<void> {
    const place = asArchive ? 'restored' : 'conversations'
    const conversation = await this.#lifecycle.run(id, async () => {
      if (this.find(id) || this.#archives.has(id) || !(await this.#bringBack(id, place)))
        throw new WaggleError('already-member', 'That conversation is on this device already.')
      await this.#notes.save()
      return this.#load(id, place)
    })
    if (!asArchive) this.chosen.emit(conversation, 'enter')
    this.changed.emit(conversation)
  }

  /** The fetch is over: the phase now follows from the history. Call `noteChanged` after it. */
  fetched({ id }: Conversation): void {
    delete this.#notes.data.notes[id]?.joining
  }

  /** Call it after changing the conversation's note. */
  async noteChanged(conversation: Conversation): Promise<void> {
    this.changed.emit(conversation)
    await this.#notes.save()
  }

  /** For a change that nobody needs to hear of, and that can be worked out again. */
  noteChangedQuietly(): void {
    this.#notes.saveSoon()
  }

  /** For good, so only on the word of this device's user. On anyone else's, see `close`. */
  erase(conversation: Conversation): Promise<void> {
    return this.#lifecycle.run(conversation.id, async () => {
      if (!this.holds(conversation)) return
      this.#placeOf(conversation).delete(conversation.id)
      this.changed.emit(conversation)
      this.erased.emit(conversation)
      await conversation.history.close()
      delete this.#notes.data.notes[conversation.id]
      await conversation.repository.erase()
      await this.#notes.save()
      conversation.history.table.erase()
    })
  }

  /** Forgets a conversation whose repository `moveAway` takes elsewhere. */
  close(conversation: Conversation, moveAway: (repository: string) => Promise<void>): Promise<void> {
    const { id, history, repository } = conversation
    return this.#lifecycle.run(id, async () => {
      if (this.find(id) !== conversation) return
      this.#open.delete(id)
      this.changed.emit(conversation)
      await history.close()
      await repository.close().catch(this.uses.onError)
      await moveAway(repository.path)
      await disk.syncFolder(dirname(repository.path))
      delete this.#notes.data.notes[id]
      await this.#notes.save()
      history.table.erase()
    })
  }

  override stop(): Promise<void> {
    return this.#lifecycle.alone(async () => {
      const all = [...this.all(), ...this.archives()]
      for (const { history } of all) await history.close()
      await Promise.all(all.map(({ repository }) => repository.close().catch(this.uses.onError)))
      this.#open.clear()
      this.database.close()
    })
  }

  /** The notes are lost, so whatever has been set aside may still be needed. */
  #recallHealing(): Promise<void> {
    const { home } = this.uses
    const byId = Map.groupBy(disk.list(home.path('damaged')).sort(), (name) => name.slice(0, 40))
    for (const [id, folders] of byId)
      if (isObjectId(id) && disk.exists(home.path('conversations', id)))
        this.#notes.data.notes[id] = { healing: { folders, unsent: [] } }
    return this.#notes.save().catch(this.uses.onError)
  }

  /** Moves the history from among the restored or the kept, and returns whether there was one. */
  async #bringBack(id: ConversationId, place: Place): Promise<boolean> {
    const [to, archive] = [this.uses.home.path(place, id), this.#archives.get(id)]
    if (disk.exists(to)) return false
    await disk.makeFolder(dirname(to))
    if (archive) {
      this.#archives.delete(id)
      await archive.history.close()
      await archive.repository.close()
      await disk.move(archive.repository.path, to)
    } else {
      const note = await this.recall(id, to)
      if (!note) return false
      this.#notes.data.notes[id] = note
    }
    await disk.syncFolder(dirname(to))
    return true
  }

  async #load(
    id: ConversationId,
    place: Place = 'conversations',
    rebuilding?: Pick<Rebuilding, 'indexed'>,
  ): Promise<Conversation> {
    const imported = place === 'archives'
    const { home, identity, people, meshDevices, onError } = this.uses
    const repository = await Repository.open(home.path(place, id), onError)
    const history = new History(
      repository,
      new CommitTable(this.database, id),
      imported ? undefined : identity.account,
      imported ? this.archiveDialect : undefined,
    )
    const note = this.#notes.data.notes[id] ?? {}
    const { decorators, markers } = this
    const conversation = new Conversation({
      id,
      repository,
      history,
      note,
      identity,
      people,
      meshDevices,
      place,
      decorators,
      markers,
      onError,
    })
    try {
      if (!imported && hasLostCommits(repository, history.table, identity.account))
        throw new Error('its newest commits are missing')
      const onBatch = async (size: number): Promise<void> => rebuilding?.indexed(size, repository)
      const mark = (await history.load({ onBatch })) && note.read && history.table.find(note.read)
      if (mark) conversation.timeline.markRead(mark)
      if ((history.ledger.id ?? id) !== id) throw new Error('Its folder holds another conversation.')
    } catch (error) {
      await repository.close(false).catch(onError)
      throw error
    }
    this.#notes.data.notes[id] = note
    if (conversation.isArchive) return this.#archives.set(id, conversation).get(id) as Conversation
    repository.onDamage = (why) => this.damaged.emit(id, why)
    history.flushed.on((commits, heads) => this.flushed.emit(conversation, commits, heads))
    history.grew.on((growth) => {
      this.grew.emit(conversation, growth)
      if (conversation.state !== growth.before) this.regrouped.emit(conversation)
    })
    this.#open.set(id, conversation)
    return conversation
  }
}
