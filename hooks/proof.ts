/**
 * The gate's rules for a proof: commits offered by a device that is not a current member here.
 * Validity cannot keep a removed member from writing on old parents, so each engine also asks this.
 */
import { type Change, promoted } from './change.ts'
import type { Graph } from './graph.ts'
import type { Accepted } from './ledger.ts'
import type { Author } from './rules.ts'
import type { State } from './state.ts'

export type Proof = {
  offeredBy: Author
  /** The commits that are new here. All are valid. */
  commits: readonly Accepted[]
  before: State
  after: State
  graph: Graph
}

const isGone = (state: State, { account }: Author): boolean =>
  !state.isMember(account) && state.of(account).leaves.length > 0

const isOut = (state: State, author: Author): boolean =>
  state.removal(author.account, author.device) !== undefined || isGone(state, author)

function restsOnDeadInvitation({ before, graph }: Proof, join: Change): boolean {
  if (join.invitation === undefined) return false
  const invitation = graph.at(join.invitation)
  if (!before.has(invitation)) return isOut(before, invitation)
  // A member's second join on one invitation, from another of its devices, spends nothing more.
  if (before.of(join.account).joins.some((earlier) => earlier.invitation === join.invitation)) return false
  return !invitation.target || !before.of(invitation.target).invitations.includes(invitation)
}

function lacksMajorityHere({ before, graph, offeredBy }: Proof, removal: Change): boolean {
  const admins = new Set(before.admins())
  const wasAdmin = graph.promotions.some((change) => before.has(change) && promoted(change) === offeredBy.account)
  if (wasAdmin) admins.add(offeredBy.account)
  const voters = (removal.votes ?? []).filter((vote) => admins.has(graph.at(vote).account))
  return voters.length * 2 <= admins.size
}

function objectionTo(proof: Proof, { account, commit, change }: Accepted): string | undefined {
  const { before, offeredBy } = proof
  const author = { account, device: commit.device }
  const own = account === offeredBy.account && commit.device === offeredBy.device
  if (!own && before.removal(account, commit.device) && !isStrikeBack(proof, author))
    return 'it holds commits of a removed author'
  if (!change) return undefined

  if (change.kind === 'join') {
    if (restsOnDeadInvitation(proof, change)) return 'it rests on an invitation that no longer holds here'
  } else if (isGone(before, author) && change.asAdmin) return 'it holds acts of an admin who has left'
  if ((change.kind === 'ban' || change.kind === 'demote') && lacksMajorityHere(proof, change))
    return 'it holds a removal that the admins known here did not vote for'
  // A founder could otherwise revoke the device that promoted everyone else, and so void its own ban or leave.
  if (change.kind === 'revoke' && !before.isMember(account) && change.victims.some((victim) => before.has(victim)))
    return 'it holds a revocation by which an account that is out would undo its past'
  return undefined
}

/** A banned account answers with what all its devices wrote, but never with what a device banned by itself wrote. */
function isStrikeBack({ before, offeredBy }: Proof, { account, device }: Author): boolean {
  return account === offeredBy.account && !before.of(device).ban && !before.revocation(account, device)
}

/** Why a proof must wait for a current member to bring it, or nothing if it may be kept. */
export function objectionToProof(proof: Proof): string | undefined {
  const { account, device } = proof.offeredBy
  if (!proof.after.admits(account, device)) return 'it does not make its device a member'
  for (const commit of proof.commits) {
    const objection = objectionTo(proof, commit)
    if (objection) return objection
  }
  return undefined
}
