/** Wiring only: each feature lives in its own folder, with its own slice of the API. */

import { WaggleError } from './api/errors.ts'
import { asWaggleError } from './api/failures.ts'
import { type Api, type Handlers, type MethodName, methods } from './api/methods/index.ts'
import type { Account, Event, NetworkMode } from './api/types.ts'
import { conversationApi, messageApi } from './conversations/api.ts'
import { Conversations } from './conversations/conversations.ts'
import { announceConversations } from './conversations/events.ts'
import { formatCard } from './identity/card.ts'
import { Identity, identityDocument, newIdentity } from './identity/identity.ts'
import { People } from './identity/people.ts'
import { Rendezvous } from './internet/rendezvous.ts'
import { deviceApi, membershipApi } from './membership/api.ts'
import { Duties } from './membership/duties.ts'
import { Invitations } from './membership/invitations.ts'
import { linkApi } from './membership/links.ts'
import { Removals } from './membership/removals.ts'
import { networkApi, settingsOf } from './network/api.ts'
import { Network } from './network/network.ts'
import { networkSettings } from './network/settings.ts'
import type { StartTransport } from './network/transport.ts'
import { type Emit, Notices } from './notices.ts'
import type { Services } from './services.ts'
import { Home } from './store/home.ts'
import { Gossip } from './swarm/gossip.ts'
import { Topology } from './swarm/topology.ts'
import { Sync } from './sync/sync.ts'
import { type Log, messageOf } from './util/log.ts'
import { Signal } from './util/signal.ts'

export type EngineOptions = {
  home: string
  /** By default the saved setting, which starts as 'lan'. */
  network?: NetworkMode
  /** Multiaddresses. By default a port that is chosen once and kept. */
  listen?: string[]
  log?: Log
}
/** For simulations and benchmarks, and no part of the library's interface. */
export type Rigging = { transport?: StartTransport; meshDevices?: number }
export interface Engine extends Api {
  stop(): Promise<void>
}

type AllHandlers = Handlers<typeof methods>

function features(services: Services, emit: Emit): Omit<AllHandlers, 'account.create' | 'account.info'> {
  announceConversations(services, emit)
  new Removals(services)
  new Gossip(services)
  new Rendezvous(services, new Topology(services))
  return {
    ...services.notices.api,
    ...networkApi(services),
    ...conversationApi(services),
    ...messageApi(services),
    ...membershipApi(services),
    ...linkApi(services),
    ...deviceApi(services, new Duties(services)),
    ...new Invitations(services, emit).api,
  }
}

function parse(method: string, params: unknown): unknown {
  if (!Object.hasOwn(methods, method))
    throw new WaggleError('unknown-method', `There is no method ${JSON.stringify(method)}.`)
  const parsed = methods[method as MethodName].params.safeParse(params ?? {})
  if (parsed.success) return parsed.data
  const problems = parsed.error.issues.map(({ path, message }) => `${path.join('.') || 'the parameters'}: ${message}`)
  throw new WaggleError('invalid-params', `Wrong parameters for ${method}. ${problems.join('; ')}.`)
}

export async function startEngine(options: EngineOptions, { transport, meshDevices }: Rigging = {}): Promise<Engine> {
  const { log = () => {}, listen = [] } = options
  const events = new Signal<[Event]>()
  const emit: Emit = (event) => events.emit(event)
  const notices = new Notices(emit, log)
  const stopped = new Signal()
  let stopping: Promise<void> | undefined
  let services: Services | undefined
  let handlers: Partial<AllHandlers> = {}

  const onError = (cause: unknown): void => {
    const { code, message } = asWaggleError(cause)
    if (code === 'stopped') return
    if (code === 'internal') log('error', message, { stack: (cause as Error)?.stack })
    else notices.tell({ kind: code === 'cannot-listen' ? 'network' : 'storage', message })
  }
  const home = await Home.open(options.home, onError).catch((error) => Promise.reject(asWaggleError(error)))

  const stop = (): Promise<void> => {
    stopping ??= (async () => {
      await ready
      await services?.network.setMode('off')
      stopped.emit()
      services?.sync.close()
      await services?.conversations.close()
      await home.close()
    })()
    return stopping
  }

  /** Calls wait for this and for nothing else before they reach their handler, which keeps them in order. */
  let ready: Promise<unknown> = Promise.resolve()
  try {
    const stored = home.document('identity', identityDocument)
    const settings = home.document('network', networkSettings)
    const mode = options.network ?? settings.data.mode

    const account = async (): Promise<Account> => {
      const { identity, network } = services as Services
      const { account: id, device, name } = identity
      return { id, device, name, card: formatCard({ account: id, device, name, addresses: await network.addresses() }) }
    }
    const begin = async (identity: Identity): Promise<void> => {
      const people = new People(home, identity)
      const conversations = new Conversations({ home, identity, people, notices, onError, meshDevices })
      const network = new Network({ home, identity, people, settings, listen, log, transport })
      const sync = new Sync({ identity, people, conversations, network, notices, log, onError })
      services = { home, settings, identity, people, notices, conversations, network, sync, log, stopped, onError }
      await conversations.load()
      handlers = { ...handlers, ...features(services, emit), 'account.info': account }
      const listening = network.setMode(mode)
      // An address that the user chose must work. Otherwise the history can be read while the network starts.
      if (listen.length > 0) await listening
      else listening.catch(onError)
    }
    const create = async (name: string): Promise<void> => {
      if (stored.data.identity) throw new WaggleError('account-exists', 'This home already has an account.')
      const identity = newIdentity(name)
      stored.data.identity = identity
      await stored.save().catch((error) => {
        stored.data.identity = undefined
        throw error
      })
      await begin(new Identity(identity, () => stored.save()))
      emit({ name: 'account', params: {} })
    }

    handlers = {
      ...notices.api,
      'network.status': () => ({
        mode,
        addresses: [],
        peers: [],
        dhtPeers: 0,
        relays: [],
        settings: settingsOf(settings),
      }),
      'account.create'({ name }) {
        const created = ready.then(() => create(name))
        ready = created.catch(() => {})
        return created.then(account)
      },
    }
    if (stored.data.identity) await begin(new Identity(stored.data.identity, () => stored.save()))
  } catch (error) {
    await stop()
    throw asWaggleError(error)
  }

  async function call(method: MethodName, params?: unknown): Promise<unknown> {
    try {
      const parsed = parse(method, params)
      if (stopping) throw new WaggleError('stopped', 'Waggle is stopping.')
      if (method !== 'account.create') await ready
      const handler = handlers[method] as ((params: unknown) => unknown) | undefined
      if (!handler)
        throw new WaggleError('no-account', 'There is no account here yet. Create one first: waggle init NAME')
      return (await handler(parsed)) ?? null
    } catch (cause) {
      const error = asWaggleError(cause)
      if (error.code === 'internal') onError(cause)
      throw error
    }
  }

  const subscribe: Api['subscribe'] = (listener) =>
    events.on((event) => {
      try {
        listener(event)
      } catch (error) {
        log('error', `An event listener failed: ${messageOf(error)}`)
      }
    })
  return { call: call as Api['call'], subscribe, stop }
}
