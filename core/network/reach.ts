import { BlockList, isIP } from 'node:net'

function ranges(...subnets: string[]): BlockList {
  const list = new BlockList()
  for (const [network = '', prefix] of subnets.map((subnet) => subnet.split('/')))
    list.addSubnet(network, Number(prefix), network.includes(':') ? 'ipv6' : 'ipv4')
  return list
}

const LOOPBACK = ranges('127.0.0.0/8', '::1/128')
const PRIVATE = ranges('10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '169.254.0.0/16', 'fc00::/7', 'fe80::/10')

/** How far away a multiaddress is. A host name counts as remote, since looking it up already asks a third party. */
export function reachOf(address: string): 'loopback' | 'lan' | 'remote' {
  const host = /^\/ip[46]\/([^/]+)\/tcp\/\d+(?:\/p2p\/\w+)?$/.exec(address)?.[1] ?? ''
  if (!isIP(host)) return 'remote'
  const family = isIP(host) === 4 ? 'ipv4' : 'ipv6'
  if (LOOPBACK.check(host, family)) return 'loopback'
  return PRIVATE.check(host, family) ? 'lan' : 'remote'
}

export const isRelayed = (address: string): boolean => address.includes('/p2p-circuit')

const DIALLABLE = /^(\/(?:ip[46]|dns[46]?)\/[^/]+\/tcp\/\d+)(?:\/p2p\/\w+(?:\/p2p-circuit(?:\/p2p\/\w+)?)?)?$/
/** Other spellings of this machine, and a cloud machine's metadata service, which looks like a neighbour. */
const NEVER = /^\/\w+\/(?:0\.|::\/|localhost\/|169\.254\.169\.254\/)/

/**
 * Whether to dial an address that another device or the DHT gave, rather than the user.
 * Only a teller on this machine can name this machine, and only `internet` mode leaves the local network.
 */
export function isCredible(address: string, told: { internet: boolean; onLoopback: boolean }): boolean {
  const firstHop = DIALLABLE.exec(address)?.[1]
  if (!firstHop || NEVER.test(address) || (isRelayed(address) && !told.internet)) return false
  return { loopback: told.onLoopback, lan: true, remote: told.internet }[reachOf(firstHop)]
}
