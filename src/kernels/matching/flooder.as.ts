// Grows and shrinks regions over the graph, and keeps the reminders that find their collisions.
//
// Invariant: for each arc from a growing node to one that is empty, or in another region that is not shrinking, the
// growing node wakes no later than the arc turns tight, or else the other node does and has `facesGrowth` set.
import { Arc, NEVER, NO_ARC, NO_NODE, NO_PATH, NO_REGION, Node, nextArc, Region, vacate } from './layout.as'
import { newPath } from './paths.as'
import { now, remind } from './queue.as'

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

/** Finds the arc of a growing node that turns tight first, and sets a reminder for it. */
export function watchNode(node: Node): void {
  const top = node.top
  const time = now
  const overshoot = top.base + time + node.offset
  let soonest = NEVER
  let due = NO_ARC
  let facesGrowth = 0
  for (let arc = node.arcs, end = node.arcsEnd; arc != end; arc = nextArc(arc)) {
    const other = arc.target.top
    const rate = select<i32>(-1, other.rate, other == top)
    const gap = arc.weight - overshoot - other.base - rate * time - arc.target.offset
    const wait = select<i32>(NEVER, gap >> rate, rate < 0)
    facesGrowth |= rate + 1
    due = select<Arc>(arc, due, wait < soonest)
    soonest = min(wait, soonest)
  }
  node.wake = time + soonest
  node.due = due
  node.facesGrowth = facesGrowth > 1
  if (due != NO_ARC) remind(time + soonest, changetype<usize>(node))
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
    remind(time, changetype<usize>(neighbour))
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
  remind(region.wake, changetype<usize>(region) | REGION_TAG)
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
