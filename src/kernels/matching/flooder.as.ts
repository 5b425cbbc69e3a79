// Grows and shrinks regions over the graph, and keeps the reminders that find their collisions.
//
// Invariant: for each arc from a growing node to one that is empty, or in another region that is not shrinking, the
// growing node wakes no later than the arc turns tight, or else the other node does and has `facesGrowth` set.
import { ARC_BYTES, Arc, NEVER, NO_ARC, NO_NODE, NO_PATH, NO_REGION, Node, nextArc, Region, vacate } from './layout.as'
import { newPath } from './paths.as'
import { now, remindSoon } from './queue.as'

/** Marks the address in a reminder as a region's. */
export const REGION_TAG: usize = 1

// @inline
export function radiusOf(region: Region): i32 {
  return region.base + region.rate * now
}

// @inline
export function overshootOf(node: Node): i32 {
  return radiusOf(node.top) + node.offset
}

// @inline
export function setRate(region: Region, rate: i32): void {
  region.base += (region.rate - rate) * now
  region.rate = rate
}

/** Steps through `root` and all the regions inside it. */
// @inline
export function nextWithin(root: Region, region: Region): Region {
  let next = region.child
  while (next == NO_REGION && region != root) {
    if (region.sibling != region.parent.child) next = region.sibling
    region = region.parent
  }
  return next
}

/** Two adjacent fields of each of two records. */
// @inline
function loadPairs<T>(first: T, second: T): v128 {
  return v128.load_lane<u64>(changetype<usize>(second), v128.load_zero<u64>(changetype<usize>(first)), 1)
}

// @inline
function firstFields(low: v128, high: v128): v128 {
  return v128.shuffle<i32>(low, high, 0, 2, 4, 6)
}

// @inline
function secondFields(low: v128, high: v128): v128 {
  return v128.shuffle<i32>(low, high, 1, 3, 5, 7)
}

// @inline
function arcAfter(arc: usize, count: usize): Arc {
  return changetype<Arc>(arc + count * ARC_BYTES)
}

// @inline
function leastLane(lanes: v128): v128 {
  const halved = i32x4.min_s(lanes, v128.shuffle<i32>(lanes, lanes, 2, 3, 0, 1))
  return i32x4.min_s(halved, v128.shuffle<i32>(halved, halved, 1, 0, 3, 2))
}

/**
 * Finds the arc of a growing node that turns tight first, and sets a reminder for it. It takes four arcs at a time,
 * and relies on the first two fields of arcs (target, weight), nodes (top, offset) and regions (base, rate).
 */
export function watchNode(node: Node): void {
  const time = now
  const zero = i32x4.splat(0)
  const never = i32x4.splat(NEVER)
  const own = i32x4.splat(changetype<i32>(node.top))
  const overshoot = i32x4.splat(node.top.base + time + node.offset)
  const start = changetype<usize>(node.arcs)
  const end = changetype<usize>(node.arcsEnd)
  // How far before the end each lane's arc lies.
  let left = i32x4.sub(i32x4.splat(i32(end - start)), i32x4(0, 16, 32, 48))
  let soonest = never
  let dueLeft = zero
  let facesGrowth = zero
  for (let at = start; at < end; at += 4 * ARC_BYTES) {
    const a = arcAfter(at, 0).target
    const b = arcAfter(at, 1).target
    const c = arcAfter(at, 2).target
    const d = arcAfter(at, 3).target
    const weights = secondFields(
      loadPairs(arcAfter(at, 0), arcAfter(at, 1)),
      loadPairs(arcAfter(at, 2), arcAfter(at, 3)),
    )
    const lowNodes = loadPairs(a, b)
    const highNodes = loadPairs(c, d)
    const lowTops = loadPairs(a.top, b.top)
    const highTops = loadPairs(c.top, d.top)
    const rates = secondFields(lowTops, highTops)
    const ignored = v128.or(i32x4.eq(firstFields(lowNodes, highNodes), own), i32x4.gt_s(zero, rates))
    const counts = v128.andnot(i32x4.gt_s(left, zero), ignored)
    const grows = i32x4.gt_s(rates, zero)
    const reach = i32x4.add(firstFields(lowTops, highTops), secondFields(lowNodes, highNodes))
    const gap = i32x4.sub(i32x4.sub(weights, overshoot), reach)
    const wait = v128.bitselect(i32x4.shr_s(i32x4.sub(gap, i32x4.splat(time)), 1), gap, grows)
    const sooner = v128.and(counts, i32x4.gt_s(soonest, wait))
    soonest = v128.bitselect(wait, soonest, sooner)
    dueLeft = v128.bitselect(left, dueLeft, sooner)
    facesGrowth = v128.or(facesGrowth, v128.and(counts, grows))
    left = i32x4.sub(left, i32x4.splat(4 * i32(ARC_BYTES)))
  }
  const least = leastLane(soonest)
  const wait = i32x4.extract_lane(least, 0)
  const before = i32x4.extract_lane(leastLane(v128.bitselect(dueLeft, never, i32x4.eq(soonest, least))), 0)
  node.wake = time + wait
  node.due = wait == NEVER ? NO_ARC : changetype<Arc>(end - usize(before))
  node.facesGrowth = v128.any_true(facesGrowth)
  if (wait != NEVER) remindSoon(time + wait, changetype<usize>(node))
}

/** Tells the growing neighbours of a node that is empty or frozen when they will reach it. */
export function alertNeighbours(node: Node, overshoot: i32): void {
  for (let arc = node.arcs, end = node.arcsEnd; arc != end; arc = nextArc(arc)) {
    const neighbour = arc.target
    const top = neighbour.top
    if (top.rate <= 0) continue
    const time = arc.weight - overshoot - top.base - neighbour.offset
    if (time - neighbour.wake >= 0) continue
    neighbour.wake = time
    remindSoon(time, changetype<usize>(neighbour))
  }
}

/** For a region whose nodes have begun to grow. */
export function watchRegion(root: Region): void {
  for (let region = root; region != NO_REGION; region = nextWithin(root, region)) {
    for (let node = region.shell; node != NO_NODE; node = node.below) watchNode(node)
  }
}

/** For a region whose nodes have stopped shrinking. */
export function alertAround(root: Region): void {
  for (let region = root; region != NO_REGION; region = nextWithin(root, region)) {
    for (let node = region.shell; node != NO_NODE; node = node.below) alertNeighbours(node, overshootOf(node))
  }
}

/** Hands the nodes of `root` to `top`. */
export function transferNodes(root: Region, top: Region, addedOffset: i32): void {
  for (let region = root; region != NO_REGION; region = nextWithin(root, region)) {
    for (let node = region.shell; node != NO_NODE; node = node.below) {
      node.top = top
      node.offset += addedOffset
    }
  }
}

// @inline
export function grow(region: Region): void {
  setRate(region, 1)
  watchRegion(region)
}

// @inline
function watchShrinking(region: Region): void {
  region.wake = region.base + (region.shell == NO_NODE ? 0 : region.shell.offset)
  remindSoon(region.wake, changetype<usize>(region) | REGION_TAG)
}

export function shrink(region: Region): void {
  setRate(region, -1)
  watchShrinking(region)
}

/** A growing node takes the empty node at the end of a tight arc. */
// @inline
export function advance(node: Node, arc: Arc): void {
  const top = node.top
  const reached = arc.target
  reached.top = top
  reached.offset = -radiusOf(top)
  reached.source = node.source
  reached.trail = newPath(arc, node.trail, NO_PATH)
  reached.below = top.shell
  top.shell = reached
  watchNode(reached)
}

/** A shrinking region gives up the node that it reached last. */
export function retreat(region: Region): void {
  const node = region.shell
  region.shell = node.below
  vacate(node)
  alertNeighbours(node, 0)
  watchShrinking(region)
}
