import type { Handlers } from '../api/methods/index.ts'
import type { networkMethods } from '../api/methods/network.ts'
import type { NetworkStatus, Peer as PeerInfo } from '../api/types.ts'
import { parseCard } from '../identity/card.ts'
import type { Services } from '../services.ts'
import type { Peer } from './peer.ts'

export function networkApi({ network, identity, people, settings }: Services): Handlers<typeof networkMethods> {
  const describe = ({ account, device, hello, nearby }: Peer): PeerInfo => ({
    account,
    device,
    name: hello.name || people.name(account),
    nearby,
  })
  const status = async (): Promise<NetworkStatus> => {
    const addresses = await network.addresses()
    return { mode: network.mode, addresses, peers: network.peers().map(describe) }
  }
  return {
    'peer.connect': async ({ card }) => describe(await network.connect(parseCard(card))),

    'peer.nearby'() {
      const nearby = network.peers().filter((peer) => peer.nearby && peer.account !== identity.account)
      const byAccount = new Map(nearby.map((peer) => [peer.account, { id: peer.account, name: describe(peer).name }]))
      return [...byAccount.values()].sort((a, b) => a.name.localeCompare(b.name))
    },

    'network.status': status,

    async 'network.set'({ mode }) {
      await network.setMode(mode)
      settings.data.mode = mode
      await settings.save()
      return status()
    },
  }
}
