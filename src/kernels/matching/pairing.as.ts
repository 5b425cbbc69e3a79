// The fast path: matches events along single edges, with radii that certify those matches.
//
// No radius exceeds the lightest weight at its node, so a region holds only its own node, and can overlap another
// only across one arc, a contact. Radii that fit across every contact are a feasible dual solution, and each match is
// tight. If all events get matched, that proves the matching optimal; if not, blossom starts from there.
import {
  ARC_BYTES,
  Arc,
  BOUNDARY,
  NEVER,
  NO_ARC,
  NO_LINK,
  NO_PATH,
  NO_REGION,
  nextArc,
  Region,
  reversed,
} from './layout.as'
import { reserve } from './lists.as'
import { newLink } from './paths.as'
import { firstRegion, nextRegion, regionsEnd } from './regions.as'

@unmanaged
class Contact {
  near: Region
  arc: Arc
}
const CONTACT_BYTES: usize = 8

let contacts: usize = 0

export function preparePairing(edges: u32): void {
  contacts = reserve(edges + 1, CONTACT_BYTES)
}

/** Keeps the contact only if the arc is before `end` and leads to an event. A branch here would be a coin toss. */
// @inline
function probe(next: usize, event: Region, arc: usize, end: usize): usize {
  store<Region>(next, event)
  store<usize>(next, arc, 4)
  return next + (usize(i32(changetype<Arc>(arc).target.top != NO_REGION) & i32(arc < end)) << 3)
}

// @inline
function findContacts(): usize {
  let next = contacts
  for (let event = firstRegion, last = regionsEnd; event != last; event = nextRegion(event)) {
    const end = changetype<usize>(event.node.forwardEnd)
    let arc = changetype<usize>(event.node.arcs)
    // A detector of a surface code has six forward arcs.
    do {
      next = probe(next, event, arc, end)
      next = probe(next, event, arc + ARC_BYTES, end)
      next = probe(next, event, arc + 2 * ARC_BYTES, end)
      next = probe(next, event, arc + 3 * ARC_BYTES, end)
      next = probe(next, event, arc + 4 * ARC_BYTES, end)
      next = probe(next, event, arc + 5 * ARC_BYTES, end)
      arc += 6 * ARC_BYTES
    } while (arc < end)
  }
  return next
}

// @inline
function lesser(a: i32, b: i32): i32 {
  return select<i32>(a, b, a < b)
}

/** Cuts each radius, which starts at the clearance, to half of each of its contacts. */
// @inline
function shareContacts(end: usize): void {
  for (let at = contacts; at != end; at += CONTACT_BYTES) {
    const contact = changetype<Contact>(at)
    const near = contact.near
    const far = contact.arc.target.top
    const half = contact.arc.weight >> 1
    near.base = lesser(near.base, half)
    far.base = lesser(far.base, half)
    near.contacts++
    far.contacts++
  }
}

// @inline
function pair(near: Region, far: Region, arc: Arc): void {
  const link = newLink(near, far, arc, NO_PATH, NO_PATH)
  near.match = link
  far.match = reversed(link)
}

/** An event with one contact has no other to respect, so it may grow to its clearance. */
// @inline
function roomOf(event: Region): i32 {
  return select<i32>(event.node.clearance, event.base, event.contacts == 1)
}

/** Events with one contact choose first, since they have no other choice. Returns how many events it matched. */
// @inline
function pairLeaves(end: usize): u32 {
  let matched: u32 = 0
  for (let at = contacts; at != end; at += CONTACT_BYTES) {
    const contact = changetype<Contact>(at)
    const near = contact.near
    const arc = contact.arc
    const far = arc.target.top
    const radius = lesser(roomOf(near), arc.weight - far.base)
    const isLeaf = i32(near.contacts == 1) | i32(far.contacts == 1)
    if ((isLeaf & i32((near.match | far.match) == NO_LINK) & i32(arc.weight - radius <= roomOf(far))) == 0) continue
    near.base = radius
    far.base = arc.weight - radius
    pair(near, far, arc)
    matched += 2
  }
  return matched
}

/** Grows an event until it touches something, and matches it there if that is free. Returns how many it matched. */
// @inline
function raise(event: Region): u32 {
  BOUNDARY.match = NO_LINK
  let best = NEVER
  let tight = NO_ARC
  for (let arc = event.node.arcs, end = event.node.arcsEnd; arc != end; arc = nextArc(arc)) {
    const other = arc.target.top
    const rank = ((arc.weight - other.base) << 1) | i32(other == NO_REGION) | i32(other.match != NO_LINK)
    tight = select<Arc>(arc, tight, rank < best)
    best = lesser(rank, best)
  }
  if (tight == NO_ARC) return 0
  event.base = best >> 1
  if (best & 1) return 0
  pair(event, tight.target.top, tight)
  return tight.target.top == BOUNDARY ? 1 : 2
}

/** True if it matched all of the `count` events. */
export function pairNeighbours(count: u32): bool {
  const end = findContacts()
  shareContacts(end)
  let left = count - pairLeaves(end)
  for (let event = firstRegion, last = regionsEnd; left != 0 && event != last; event = nextRegion(event)) {
    if (event.match == NO_LINK) left -= raise(event)
  }
  return left == 0
}
