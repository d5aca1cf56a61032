/** What the commits that are not void say about one key: an account, a device or a link. */
import { type Change, descends, holds, winner } from './change.ts'
import type { Graph } from './graph.ts'
import type { DeviceId, Key } from './ids.ts'

export type Standing = {
  /** A ban that no unban has lifted. The fields below ignore it, since an unban gives back what they say. */
  ban: Change | undefined
  lastUnban: Change | undefined
  /** The joins (or the first commit) that no leave has ended, earliest first. */
  joins: Change[]
  promotion: Change | undefined
  /** Invitations that are neither used nor withdrawn, earliest first. */
  invitations: Change[]
  leaves: Change[]
  /** For a device: the commit whose certificate is in the tree. */
  certificate: Change | undefined
  /** For a device: the commits that carry a CRL naming it. Only those of its own account mean anything. */
  revocations: Change[]
  /** Votes on it that no resolution has consumed, whether or not their authors still count. */
  votes: Change[]
}

const earliestFirst = (a: Change, b: Change): number => a.depth - b.depth || (a.id < b.id ? -1 : 1)

function restsOn(graph: Graph, change: Change, basis: Change): boolean {
  const reached = new Set(holds(change.view, basis) ? change.restsOn : [])
  for (const index of reached) if (index > basis.index) for (const next of graph.at(index).restsOn) reached.add(next)
  return reached.has(basis.index)
}

/** `known` are the changes about the key, in order of arrival. */
export function standingOf(key: Key, known: Change[], isVoid: (change: Change) => boolean, graph: Graph): Standing {
  const live = known.filter((change) => !isVoid(change))
  const aimed = Map.groupBy(live.filter((change) => change.target === key).sort(earliestFirst), (change) => change.kind)
  const all = (kind: Change['kind']): Change[] => aimed.get(kind) ?? []
  const endedBy = (enders: Change[], change: Change): boolean =>
    enders.findLast((e) => descends(e, change)) !== undefined

  const founded = live.filter((change) => change.kind === 'initial' && change.account === key)
  const leaves = all('remove')
  const hasLeft = (join: Change): boolean =>
    endedBy(leaves, join) ||
    leaves.some((leave) => join.invitation !== undefined && restsOn(graph, leave, graph.at(join.invitation)))
  const joins = [...founded, ...all('join')].filter((join) => !hasLeft(join))

  const isPromoted = (promotion: Change): boolean =>
    leaves.every((leave) => descends(promotion, leave)) && !endedBy(all('demote'), promotion)

  const uses = live.filter((change) => change.kind === 'join' && (change.account === key || change.link === key))
  const isOpen = (invitation: Change): boolean =>
    !endedBy(uses, invitation) &&
    !endedBy(
      all('withdraw').filter((withdrawal) => withdrawal.asAdmin || withdrawal.account === invitation.account),
      invitation,
    )

  const certifies = (change: Change): boolean => change.device === key && change.files.deviceCertificate !== undefined
  return {
    ban: all('ban').findLast((ban) => !endedBy(all('unban'), ban)),
    lastUnban: all('unban').at(-1),
    joins,
    promotion: joins.length > 0 ? [...founded, ...all('promote')].find(isPromoted) : undefined,
    invitations: [...all('initial'), ...all('add')].filter(isOpen),
    leaves,
    certificate: winner(live.filter(certifies)) ?? winner(known.filter(certifies)),
    revocations: live.filter((change) => change.files.crls?.[key as DeviceId] !== undefined),
    votes: all('vote').filter((vote) => vote.motion && !endedBy(all(vote.motion), vote)),
  }
}
