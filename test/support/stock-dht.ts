/** A DHT server with libp2p's own settings, for a network namespace. Prints its address. */
import { noise } from '@chainsafe/libp2p-noise'
import { yamux } from '@chainsafe/libp2p-yamux'
import { identify } from '@libp2p/identify'
import { kadDHT } from '@libp2p/kad-dht'
import { ping } from '@libp2p/ping'
import { tcp } from '@libp2p/tcp'
import { createLibp2p } from 'libp2p'

const addresses = [`/ip4/${process.argv[2]}/tcp/4001`]
const node = await createLibp2p({
  addresses: { listen: addresses, announce: addresses },
  transports: [tcp()],
  connectionEncrypters: [noise()],
  streamMuxers: [yamux()],
  services: { identify: identify(), ping: ping(), dht: kadDHT({ clientMode: false }) },
})
console.log(String(node.getMultiaddrs()[0]))
