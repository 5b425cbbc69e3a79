// Decoders on a matching graph. layout.as.ts describes the memory.
import { prepareBlossom, runBlossom } from './blossom.as'
import { chosen, chosenCount, detectorCount, keepChosen, nodeAt } from './graph.as'
import { Arc } from './layout.as'
import { item, setItem } from './lists.as'
import { clearPaths } from './paths.as'
import { addEvent, clearRegions } from './regions.as'
import { readSyndrome, Status, syndrome, syndromeSize } from './syndrome.as'

export { allocate } from '../common/memory.as'
export { loadGraph } from './graph.as'
export { loadRoles } from './syndrome.as'

/** The observables of each edge, as sparse columns, and the row of those that the preset edges flip. */
let observableOffsets: usize = 0
let observableRows: usize = 0
let presetRow: usize = 0
let rowBytes: usize = 0

let lastStatus = Status.Decoded

export function loadObservables(offsets: usize, rows: usize, preset: usize, bytes: usize): void {
  observableOffsets = offsets
  observableRows = rows
  presetRow = preset
  rowBytes = bytes
}

export function useMatching(): void {
  prepareBlossom(detectorCount)
}

function solve(): bool {
  keepChosen(0)
  clearPaths()
  for (let i: u32 = 0; i < syndromeSize; i++) addEvent(nodeAt(item<u32>(syndrome, i)))
  const solved = runBlossom()
  clearRegions()
  return solved
}

function writeWideRow(row: usize): void {
  memory.copy(row, presetRow, rowBytes)
  for (let i: u32 = 0; i < chosenCount; i++) {
    const edge = item<Arc>(chosen, i).edge
    for (let at = item<u32>(observableOffsets, edge); at < item<u32>(observableOffsets, edge + 1); at++) {
      const observable = item<u32>(observableRows, at)
      const byte = row + (observable >> 3)
      store<u8>(byte, u32(load<u8>(byte)) ^ (1 << (observable & 7)))
    }
  }
}

// @inline
function chosenMask(): u32 {
  let mask = load<u32>(presetRow)
  for (let i: u32 = 0; i < chosenCount; i++) mask ^= item<Arc>(chosen, i).mask
  return mask
}

function predictShot(events: usize, count: u32, row: usize): Status {
  const status = readSyndrome(events, count, false)
  if (status != Status.Decoded) return status
  if (!solve()) return Status.Unmatchable
  if (rowBytes > 4) writeWideRow(row)
  else store<u32>(row, chosenMask())
  return Status.Decoded
}

/** Writes a row of observables for each shot, and up to 4 bytes past them. Returns how many shots it decoded. */
export function predict(shots: u32, offsets: usize, events: usize, rows: usize): u32 {
  const origin = item<u32>(offsets, 0)
  for (let shot: u32 = 0; shot < shots; shot++) {
    const start = item<u32>(offsets, shot)
    const count = item<u32>(offsets, shot + 1) - start
    lastStatus = predictShot(events + 4 * (start - origin), count, rows + usize(shot) * rowBytes)
    if (lastStatus != Status.Decoded) return shot
  }
  return shots
}

/** Writes the edges in which a correction differs from the preset edges, and returns their number, or -1. */
export function correct(events: usize, count: u32, edges: usize): i32 {
  lastStatus = readSyndrome(events, count, true)
  if (lastStatus == Status.Decoded && !solve()) lastStatus = Status.Unmatchable
  if (lastStatus != Status.Decoded) return -1
  for (let i: u32 = 0; i < chosenCount; i++) setItem<u32>(edges, i, item<Arc>(chosen, i).edge)
  return chosenCount
}

/** Whether the last call stopped at a shot that lists a detector twice or out of range. */
export function wasMalformed(): bool {
  return lastStatus == Status.Malformed
}
