/** The line to the engine: Electron's bridge where there is one, and otherwise a WebSocket to the page's own server. */
import { RpcClient } from '../../core/api/client.ts'
import { WaggleError } from '../../core/api/errors.ts'

type State = 'open' | 'closed'
type Bridge = {
  send(line: string): void
  onLine(listener: (line: string) => void): void
  onState(listener: (state: State) => void): void
}

function socketBridge(): Bridge {
  const takeToken = (): void => {
    const token = new URLSearchParams(location.hash.slice(1)).get('token')
    if (token) sessionStorage.setItem('token', token)
    history.replaceState(null, '', location.pathname)
  }
  takeToken()
  addEventListener('hashchange', takeToken)
  let socket: WebSocket
  let onLine: (line: string) => void
  return {
    send: (line) => socket.send(line),
    onLine(listener) {
      onLine = listener
    },
    onState(listener) {
      const connect = (): void => {
        socket = new WebSocket(`ws://${location.host}/rpc?token=${sessionStorage.getItem('token')}`)
        socket.onopen = () => listener('open')
        socket.onmessage = ({ data }) => onLine(data)
        socket.onclose = () => {
          listener('closed')
          setTimeout(connect, 1000)
        }
      }
      connect()
    },
  }
}

const bridge = (window as { waggle?: Bridge }).waggle ?? socketBridge()
const watchers = new Set<() => void>()
let state: State | 'connecting' = 'connecting'

export const api: RpcClient = new RpcClient((line) =>
  state === 'open'
    ? bridge.send(line)
    : api.fail(new WaggleError('stopped', 'Waggle is not running. Start it, and try again.')),
)

export const connection = {
  state: () => state,
  watch(watcher: () => void): () => void {
    watchers.add(watcher)
    return () => watchers.delete(watcher)
  },
}

bridge.onLine((line) => api.receive(line))
bridge.onState((next) => {
  state = next
  if (next === 'closed') api.fail()
  for (const watcher of watchers) watcher()
})
