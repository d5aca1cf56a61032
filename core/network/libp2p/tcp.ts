import { tcp } from '@libp2p/tcp'

type Factory = ReturnType<typeof tcp>
export type Tcp = ReturnType<Factory>

/** libp2p's TCP hands a dial's signal to the socket, so that the dial's deadline would end the connection that it made. */
export const lastingTcp: Factory = (parts) => {
  const transport = tcp()(parts)
  const dial = transport.dial.bind(transport)
  transport.dial = (address, { signal, ...options }) => {
    signal.throwIfAborted()
    const dialling = new AbortController()
    const abort = (): void => dialling.abort(signal.reason)
    signal.addEventListener('abort', abort)
    return dial(address, { ...options, signal: dialling.signal }).finally(() =>
      signal.removeEventListener('abort', abort),
    )
  }
  return transport
}
