import { noise } from '@chainsafe/libp2p-noise'
import { yamux } from '@chainsafe/libp2p-yamux'
import { generateKeyPairFromSeed, publicKeyFromRaw } from '@libp2p/crypto/keys'
import type { Connection, PeerDiscovery, PeerId, Stream } from '@libp2p/interface'
import { mdns } from '@libp2p/mdns'
import { peerIdFromPublicKey } from '@libp2p/peer-id'
import { tcp } from '@libp2p/tcp'
import { type Multiaddr, multiaddr } from '@multiformats/multiaddr'
import { createLibp2p } from 'libp2p'
import type { DeviceId } from '../../hooks/ids.ts'
import type { KeyPair } from '../../hooks/keys.ts'
import { noiseCrypto } from './cipher.ts'
import { asDuplex } from './duplex.ts'
import type { Transport, TransportEvents } from './transport.ts'

const PROTOCOL = '/waggle/sync/1.0.0'
const DIAL_MS = 10_000
const STREAM_WINDOW = 4 * 1024 * 1024

export type Libp2pOptions = { key: KeyPair<DeviceId>; listen: string[]; multicast: boolean; events: TransportEvents }

/** A device's key is its libp2p identity, so the Noise handshake proves which device is on the line. */
const deviceOf = (peer: PeerId): DeviceId | undefined =>
  peer.type === 'Ed25519' ? (Buffer.from(peer.publicKey.raw).toString('hex') as DeviceId) : undefined

const withoutPeer = (address: Multiaddr | string): string => address.toString().replace(/\/p2p\/\w+$/, '')

export async function startLibp2p({ key, listen, multicast, events }: Libp2pOptions): Promise<Transport> {
  const node = await createLibp2p<Record<string, unknown>>({
    start: false,
    privateKey: await generateKeyPairFromSeed('Ed25519', key.seed),
    addresses: { listen },
    transports: [tcp()],
    connectionEncrypters: [noise(noiseCrypto())],
    streamMuxers: [
      yamux({ streamOptions: { maxStreamWindowSize: STREAM_WINDOW, maxReadBufferLength: 2 * STREAM_WINDOW } }),
    ],
    // Several devices behind one address, or a whole room after an outage, all dial at once.
    connectionManager: {
      inboundConnectionThreshold: 100,
      maxIncomingPendingConnections: 100,
      addressDialTimeout: 3000,
    },
    // It aborts on one late ping. Peers have a heartbeat of their own.
    connectionMonitor: { enabled: false },
    services: multicast ? { mdns: mdns({ serviceTag: '_waggle._udp.local', interval: 5000 }) } : {},
  })

  const link = (stream: Stream, connection: Connection): void => {
    const device = deviceOf(connection.remotePeer)
    if (!device) throw new Error('Only devices speak this protocol.')
    const duplex = asDuplex(stream, (error) => connection.abort(error ?? new Error('Closed')))
    const outbound = stream.direction === 'outbound'
    events.link({ device, outbound, address: withoutPeer(connection.remoteAddr), stream: duplex })
  }
  await node.handle(PROTOCOL, link, { maxInboundStreams: 1 })
  ;(node.services.mdns as PeerDiscovery | undefined)?.addEventListener('peer', ({ detail }) => {
    const device = deviceOf(detail.id)
    if (device) events.found(device, detail.multiaddrs.map(withoutPeer))
  })
  await node.start()

  return {
    addresses: () => node.getMultiaddrs().map(withoutPeer),
    async dial(device, addresses) {
      const peer = peerIdFromPublicKey(publicKeyFromRaw(Buffer.from(device, 'hex')))
      const targets = addresses.flatMap((address) => {
        try {
          return [multiaddr(`${withoutPeer(address)}/p2p/${peer}`)]
        } catch {
          return []
        }
      })
      if (targets.length === 0) throw new Error('There is no address to dial.')
      const signal = AbortSignal.timeout(DIAL_MS)
      const connection = await node.dial(targets, { signal, force: true })
      try {
        link(await connection.newStream(PROTOCOL, { signal }), connection)
      } catch (error) {
        connection.abort(error as Error)
        throw error
      }
    },
    stop: async () => node.stop(),
  }
}
