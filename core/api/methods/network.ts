import { z } from 'zod'
import type { NetworkStatus, Peer, Person } from '../types.ts'
import { method } from './define.ts'

export const networkMethods = {
  'peer.connect': method<Peer>()('Connect to the device on a card, remember it and redial it', { card: z.string() }),
  'peer.nearby': method<Person[]>()('Other people connected on the local network', {}),
  'network.status': method<NetworkStatus>()('The mode, own addresses and connected peers', {}),
  'network.set': method<NetworkStatus>()('Change how far this device reaches', {
    mode: z.enum(['off', 'loopback', 'lan', 'internet']),
  }),
}
