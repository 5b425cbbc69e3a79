// The regions of one shot: those of its events, in order, and then its blossoms.
import { NO_LINK, NO_NODE, NO_PATH, NO_REGION, Node, REGION_BYTES, Region } from './layout.as'
import { reserve } from './lists.as'

export let firstRegion = NO_REGION
export let regionsEnd = NO_REGION
/** Shattered blossoms, chained by `sibling`. */
let spare = NO_REGION

export function prepareRegions(detectors: u32): void {
  firstRegion = changetype<Region>(reserve(detectors + (detectors >> 1) + 1, REGION_BYTES))
  regionsEnd = firstRegion
}

// @inline
export function nextRegion(region: Region): Region {
  return changetype<Region>(changetype<usize>(region) + REGION_BYTES)
}

// @inline
function resetRegion(region: Region, node: Node): void {
  region.base = 0
  region.rate = 0
  region.shell = node
  region.node = node
  region.parent = NO_REGION
  region.child = NO_REGION
  region.match = NO_LINK
}

// @inline
export function addEvent(node: Node): Region {
  const region = regionsEnd
  regionsEnd = nextRegion(region)
  resetRegion(region, node)
  node.top = region
  node.offset = 0
  node.source = region
  node.trail = NO_PATH
  node.below = NO_NODE
  return region
}

export function newBlossom(): Region {
  let blossom = spare
  if (blossom != NO_REGION) spare = blossom.sibling
  else {
    blossom = regionsEnd
    regionsEnd = nextRegion(blossom)
  }
  resetRegion(blossom, NO_NODE)
  return blossom
}

export function dropBlossom(blossom: Region): void {
  resetRegion(blossom, NO_NODE)
  blossom.sibling = spare
  spare = blossom
}

/** Empties every node. */
export function clearRegions(): void {
  for (let region = firstRegion, end = regionsEnd; region != end; region = nextRegion(region)) {
    for (let node = region.shell; node != NO_NODE; node = node.below) node.top = NO_REGION
  }
  regionsEnd = firstRegion
  spare = NO_REGION
}
