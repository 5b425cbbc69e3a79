// Turns a shot's detection events into the detectors that a solver must pair up.
import { detectorCount } from './graph.as'
import { item, reserve, setItem } from './lists.as'

/** A detector's role is SKIPPED, MATCHED, or the number from 2 up of a skipped component that has no boundary. */
const MATCHED: u32 = 1

let roles: usize = 0
/** The detectors flipped by the edges that are more likely on than off, which every correction starts from. */
let presets: usize = 0
let presetCount: u32 = 0
/** One byte for each detector, and for each role. Both are zero between shots. */
let fired: usize = 0
let parities: usize = 0

export let syndrome: usize = 0
export let syndromeSize: u32 = 0

export enum Status {
  Decoded = 0,
  Unmatchable = 1,
  /** A detector is out of range, or is listed twice. */
  Malformed = 2,
}

export function loadRoles(roleList: usize, presetList: usize, presetListLength: u32): void {
  roles = roleList
  presets = presetList
  presetCount = presetListLength
  fired = reserve(detectorCount, 1)
  parities = reserve(detectorCount + 2, 1)
  syndrome = reserve(detectorCount + 1, 4)
}

function hasOddComponent(events: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) {
    const parity = parities + item<u32>(roles, item<u32>(events, i))
    store<u8>(parity, load<u8>(parity) ^ 1)
  }
  let odd = false
  for (let i: u32 = 0; i < count; i++) {
    const role = item<u32>(roles, item<u32>(events, i))
    if (role > MATCHED && load<u8>(parities + role) != 0) odd = true
    store<u8>(parities + role, 0)
  }
  return odd
}

/** Moves the listed detectors that are marked as fired to the syndrome. Returns the union of their roles' bits. */
// @inline
function collect(list: usize, count: u32, everywhere: bool): u32 {
  let size = syndromeSize
  let seen: u32 = 0
  for (let i: u32 = 0; i < count; i++) {
    const detector = item<u32>(list, i)
    const role = everywhere ? MATCHED : item<u32>(roles, detector)
    setItem<u32>(syndrome, size, detector)
    size += load<u8>(fired + detector) & u32(role == MATCHED)
    store<u8>(fired + detector, 0)
    seen |= role
  }
  syndromeSize = size
  return seen
}

/** With `everywhere`, components that reach no observable are kept too. */
// @inline
export function readSyndrome(events: usize, count: u32, everywhere: bool): Status {
  syndromeSize = 0
  for (let i: u32 = 0; i < count; i++) {
    const detector = item<u32>(events, i)
    if (detector >= detectorCount || load<u8>(fired + detector) != 0) {
      memory.fill(fired, 0, detectorCount)
      return Status.Malformed
    }
    store<u8>(fired + detector, 1)
  }
  for (let i: u32 = 0; i < presetCount; i++) {
    const mark = fired + item<u32>(presets, i)
    store<u8>(mark, load<u8>(mark) ^ 1)
  }
  const seen = collect(events, count, everywhere)
  collect(presets, presetCount, everywhere)
  return seen > MATCHED && hasOddComponent(events, count) ? Status.Unmatchable : Status.Decoded
}
