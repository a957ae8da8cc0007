/**
 * The signs, cuts and warps of the nodes near the block in hand, each found when it is first asked for. Nodes warp in
 * a fixed order of four colours, so a block is a function of the shape near it alone.
 */
import { at, int, setInt, space } from '../../runtime/kernels/memory';
import { BlockMesh } from './block-mesh';
import { cutOfEdge, EXACT, NEAR_INNER, NEAR_OUTER, nearEnds } from './cuts';
import { iOf, isLong, isTooClose, jOf, kOf, opposite, stepOf } from './nodes';
import { LevelSet } from './scene';
import { cutReadValues, cutSurface, signAt } from './shape';
import { CUTS, HEADER, SIGNS, SLOTS, TOUCHED, VALUE_CUTS, WARPS } from './workspace';

export const UNWARPED = 14;

@unmanaged
export class Cut {
  /** Of the edge, from its inner node. */
  share: f64;
  surface: i32;
  /** -1 until it is made one. */
  vertex: i32;
}

let levelSet = changetype<LevelSet>(0);
let touchedCount = 0,
  cutCount = 0;

/** The header of the mesh that is being made. */
export function header(): BlockMesh {
  return changetype<BlockMesh>(space + HEADER);
}

export function beginBlock(shape: LevelSet): void {
  levelSet = shape;
  touchedCount = cutCount = 0;
  memory.fill(space + HEADER, 0, offsetof<BlockMesh>());
}

/** One more than the vertex of a node (slot 0), or than the cut of one of its forward edges (slots 1 to 7). */
export function slotOf(node: i32, slot: i32): usize {
  return at(space + SLOTS, 8 * node + slot, 2);
}

export function signOf(node: i32): i32 {
  const known = load<i8>(space + node, SIGNS);
  return known ? known - 2 : findSign(node);
}

function findSign(node: i32): i32 {
  const sign = signAt(levelSet, iOf(node), jOf(node), kOf(node));
  store<i8>(space + node, sign + 2, SIGNS);
  store<u16>(at(space, touchedCount++, 2), node, TOUCHED);
  return sign;
}

/** The edge along which a node is warped, or UNWARPED. */
export function warpOf(node: i32): i32 {
  const known = load<i8>(space + node, WARPS);
  return known ? known - 1 : findWarp(node);
}

/** The nearest cut that is too close to a node, unless a node of an earlier colour has removed it by warping. */
function findWarp(node: i32): i32 {
  const sign = signOf(node);
  let best = UNWARPED,
    nearest = Infinity;
  for (let edge = 0; sign && edge < 14; edge++) {
    const other = node + stepOf(edge);
    if (signOf(other) != -sign) continue;
    const share = sign > 0 ? cutOf(node, edge).share : 1 - cutOf(other, opposite(edge)).share;
    const distance = isLong(edge) ? share : share * 0.866;
    if (!isTooClose(edge, share) || distance >= nearest) continue;
    if (colourOf(other) < colourOf(node) && warpOf(other) != UNWARPED) continue;
    best = edge;
    nearest = distance;
  }
  store<i8>(space + node, best + 1, WARPS);
  return best;
}

function colourOf(node: i32): i32 {
  return 2 * (node & 1) + (((node >> 1) ^ (node >> 6) ^ (node >> 11)) & 1);
}

/** The cut of an edge that leads from an inner node to an outer one. */
export function cutOf(inside: i32, edge: i32): Cut {
  const outside = inside + stepOf(edge);
  const slot = edge < 7 ? slotOf(inside, edge + 1) : slotOf(outside, edge - 6);
  const known = load<u16>(slot);
  if (known) return changetype<Cut>(at(space + CUTS, known - 1, 16));
  const cut = changetype<Cut>(at(space + CUTS, cutCount++, 16));
  store<u16>(slot, cutCount);
  cut.share = cutOfEdge(levelSet, inside, edge);
  cut.surface = cutSurface;
  cut.vertex = -1;
  if (cutReadValues)
    setInt(space + VALUE_CUTS, header().cutCount++, inside | (edge << 16) | nearEnds(edge, cut.share));
  return cut;
}

/** Notes in the header what the block has read, and clears the tables. */
export function endBlock(): void {
  const mesh = header();
  for (let n = 0; n < mesh.cutCount; n++) {
    const cut = int(space + VALUE_CUTS, n);
    const inside = cut & 0xffff,
      edge = (cut >> 16) & 15,
      outside = inside + stepOf(edge);
    // Exact are those that are a vertex, or that a vertex may be warped to.
    const draws =
      (cut & NEAR_INNER && load<u16>(slotOf(inside, 0))) ||
      (cut & NEAR_OUTER && load<u16>(slotOf(outside, 0)));
    if (draws || cutOf(inside, edge).vertex >= 0) setInt(space + VALUE_CUTS, n, cut | EXACT);
    mesh.valuesI |= (1 << inside) | (1 << outside);
    mesh.valuesJ |= (1 << (inside >> 5)) | (1 << (outside >> 5));
    mesh.valuesK |= (1 << (inside >> 10)) | (1 << (outside >> 10));
  }
  for (let n = 0; n < touchedCount; n++) {
    const node: i32 = load<u16>(at(space, n, 2), TOUCHED);
    store<i8>(space + node, 0, SIGNS);
    store<i8>(space + node, 0, WARPS);
    v128.store(slotOf(node, 0), i32x4.splat(0));
    // A shift counts modulo 32.
    mesh.signsI |= 1 << node;
    mesh.signsJ |= 1 << (node >> 5);
    mesh.signsK |= 1 << (node >> 10);
  }
}
