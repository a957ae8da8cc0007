/**
 * Isosurface stuffing (Labelle 2007) of one block. Lattice nodes very near the surface are warped onto it, and
 * each background tetrahedron is replaced by up to three that its signs select. With these thresholds all dihedral
 * angles lie between 9.31° and 161.65° for any field, but for a rare element that joins cubes of two sizes.
 */
import { Point, pointAt, sixVolumes } from '../../geometry/kernels/point';
import { at, int, setInt, space } from '../../runtime/kernels/memory';
import { BlockMesh, cutsOf, elementsOf, labelsOf, linksOf, pointsOf } from './block-mesh';
import { AT_SEAM, CRAMPED, ON_DOMAIN, ON_SEAM, VERTEX_BITS } from './constants';
import { edgeBetween, edgeI, edgeJ, edgeK, iOf, jOf, kOf, opposite, stepOf } from './nodes';
import { findCubes, listBackgroundTets } from './octree';
import { angleQuality } from './quality';
import { LevelSet, nodeKey } from './scene';
import { surfaceAt } from './shape';
import { beginBlock, cutOf, endBlock, header, signOf, slotOf, UNWARPED, warpOf } from './warping';
import { ELEMENTS, LABELS, LINKS, POINTS, SPARE, TETS, VALUE_CUTS } from './workspace';

/** Meshes the block in hand and returns the header alone, for `copyStuffed`. `leaves` has those of all blocks. */
export function stuff(levelSet: LevelSet, leaves: usize): BlockMesh {
  beginBlock(levelSet);
  header().coarseCubes = findCubes(leaves);
  for (let t = 0, count = listBackgroundTets(); t < count; t++) {
    const tet = at(space + TETS, t, 8);
    const p = load<u16>(tet),
      q = load<u16>(tet, 2),
      r = load<u16>(tet, 4),
      s = load<u16>(tet, 6);
    if (signOf(p) > 0 || signOf(q) > 0 || signOf(r) > 0 || signOf(s) > 0) clip(tet);
  }
  completeLabels();
  endBlock();
  return header();
}

/** Writes the whole mesh of the last `stuff`. */
export function copyStuffed(out: BlockMesh): void {
  memory.copy(changetype<usize>(out), changetype<usize>(header()), offsetof<BlockMesh>());
  memory.copy(pointsOf(out), space + POINTS, 24 * out.vertexCount);
  memory.copy(elementsOf(out), space + ELEMENTS, 8 * out.elementCount);
  memory.copy(labelsOf(out), space + LABELS, 8 * out.vertexCount);
  memory.copy(cutsOf(out), space + VALUE_CUTS, 4 * out.cutCount);
  memory.copy(linksOf(out), space + LINKS, 8 * out.elementCount);
}

/** Applies the stencil of one background tetrahedron. */
function clip(tet: usize): void {
  const inner = space + SPARE,
    outer = inner + 16,
    zeros = inner + 32;
  let ins = 0,
    outs = 0,
    ons = 0;
  for (let corner = 0; corner < 4; corner++) {
    const node: i32 = load<u16>(at(tet, corner, 2));
    const sign = warpOf(node) == UNWARPED ? signOf(node) : 0;
    setInt(inner, ins, node);
    setInt(outer, outs, node);
    setInt(zeros, ons, node);
    ins += i32(sign > 0);
    outs += i32(sign < 0);
    ons += i32(sign == 0);
  }
  if (ins == 0) return;
  const first = int(inner, 0);
  if (outs == 0) {
    add(
      vertexAt(load<u16>(tet)),
      vertexAt(load<u16>(tet, 2)),
      vertexAt(load<u16>(tet, 4)),
      vertexAt(load<u16>(tet, 6)),
    );
    // A lattice tetrahedron has two nodes of each parity. The others join cubes of different sizes.
    const joining = ons > 0 && popcnt(load<u64>(tet) & 0x0001_0001_0001_0001) != 2;
    if (joining && lastQuality() < 1) mark(vertexAt(first), CRAMPED);
    return;
  }
  const m = int(outer, 0),
    n = int(outer, 1);
  if (ins == 1) {
    const second = outs > 1 ? cutPoint(first, n) : vertexAt(int(zeros, 1));
    const third = outs > 2 ? cutPoint(first, int(outer, 2)) : vertexAt(int(zeros, 0));
    add(vertexAt(first), cutPoint(first, m), second, third);
    return;
  }
  // Of three inner nodes, the one on m's lattice goes last.
  const last = ins < 3 || ((int(inner, 2) ^ m) & 1) == 0 ? 2 : (int(inner, 1) ^ m) & 1 ? 0 : 1;
  const one = int(inner, last == 0 ? 2 : 0),
    two = int(inner, last == 1 ? 2 : 1);
  const owner = owns(one, two, m) ? one : two;
  const other = one + two - owner;
  const a = vertexAt(owner),
    b = vertexAt(other);
  const am = cutPoint(owner, m),
    bm = cutPoint(other, m);
  if (ins == 3) {
    const rm = cutPoint(int(inner, last), m);
    add(a, b, vertexAt(int(inner, last)), rm);
    add(a, b, bm, rm);
    add(a, am, bm, rm);
  } else if (outs == 1) {
    const on = vertexAt(int(zeros, 0));
    add(on, a, b, bm);
    add(on, a, bm, am);
  } else {
    const an = cutPoint(owner, n);
    add(a, b, bm, an);
    add(a, am, an, bm);
    add(b, bm, cutPoint(other, n), an);
  }
}

/** Whether the diagonal of the clipped face (a, b inside; m outside) runs from a to the cut of b-m. */
function owns(a: i32, b: i32, m: i32): bool {
  if (((b ^ m) & 1) == 0) return true;
  if (((a ^ m) & 1) == 0) return false;
  const above = i32((a & 31) > (m & 31)) + i32((a & 992) > (m & 992)) + i32(a >> 10 > m >> 10);
  return ((above + a) & 1) == 1;
}

function vertexAt(node: i32): i32 {
  const known = load<u16>(slotOf(node, 0));
  return known ? known - 1 : placeNode(node);
}

function placeNode(node: i32): i32 {
  const warp = warpOf(node),
    sign = signOf(node);
  let vertex: i32;
  if (warp == UNWARPED)
    vertex = newVertex(node, 0, 0, keyOf(node), sign ? 0 : surfaceAt(iOf(node), jOf(node), kOf(node)));
  else if (sign > 0) vertex = vertexOnEdge(node, warp, keyOf(node));
  else vertex = vertexOnEdge(node + stepOf(warp), opposite(warp), keyOf(node));
  store<u16>(slotOf(node, 0), vertex + 1);
  return vertex;
}

function cutPoint(inside: i32, outside: i32): i32 {
  const edge = edgeBetween(inside, outside);
  const cut = cutOf(inside, edge);
  if (cut.vertex < 0)
    cut.vertex = vertexOnEdge(inside, edge, edge < 7 ? keyOf(inside) + edge + 1 : keyOf(outside) + edge - 6);
  return cut.vertex;
}

function vertexOnEdge(inside: i32, edge: i32, key: i32): i32 {
  const cut = cutOf(inside, edge);
  return newVertex(inside, edge, cut.share, key, cut.surface);
}

function newVertex(start: i32, edge: i32, share: f64, key: i32, flags: i32): i32 {
  const vertex = header().vertexCount++;
  pointOf(vertex).set(
    (share * edgeI(edge) + iOf(start)) / 2,
    (share * edgeJ(edge) + jOf(start)) / 2,
    (share * edgeK(edge) + kOf(start)) / 2,
  );
  setInt(space + LABELS, 2 * vertex, key);
  store<i32>(labelOf(vertex), flags | (-1 << 16));
  return vertex;
}

function keyOf(node: i32): i32 {
  return nodeKey(iOf(node), jOf(node), kOf(node));
}

function pointOf(vertex: i32): Point {
  return pointAt(space + POINTS, vertex);
}

function labelOf(vertex: i32): usize {
  return at(space + LABELS + 4, vertex, 8);
}

function mark(vertex: i32, marks: i32): void {
  store<u8>(labelOf(vertex), load<u8>(labelOf(vertex), 1) | marks, 1);
}

function add(a: i32, b: i32, c: i32, d: i32): void {
  const volume = sixVolumes(pointOf(a), pointOf(b), pointOf(c), pointOf(d));
  const element = at(space + ELEMENTS, header().elementCount++, 8);
  store<i32>(element, a | (b << 16));
  store<i32>(element, select<i32>(c | (d << 16), d | (c << 16), volume > 0), 4);
}

function lastQuality(): f64 {
  const e = at(space + ELEMENTS, header().elementCount - 1, 8);
  return angleQuality(
    pointOf(load<u16>(e)),
    pointOf(load<u16>(e, 2)),
    pointOf(load<u16>(e, 4)),
    pointOf(load<u16>(e, 6)),
  );
}

/** Links the corners, and adds to the vertices' labels what follows from the elements, and to those their inner corner. */
function completeLabels(): void {
  for (let e = 0, count = header().elementCount; e < count; e++) {
    const element = at(space + ELEMENTS, e, 8);
    let inside = 0,
      surfaces = 0;
    for (let corner = 0; corner < 4; corner++) {
      const label = labelOf(load<u16>(at(element, corner, 2)));
      store<i16>(at(space + LINKS, 4 * e + corner, 2), load<i16>(label, 2));
      store<u16>(label, 4 * e + corner, 2);
      surfaces |= load<u8>(label);
      inside |= i32(load<u8>(label) == 0) << corner;
    }
    if (inside & (inside - 1)) continue;
    for (let corner = 0; surfaces == ON_SEAM && corner < 4; corner++) {
      const vertex = load<u16>(at(element, corner, 2));
      if (load<u8>(labelOf(vertex)) & ON_DOMAIN) mark(vertex, AT_SEAM);
    }
    store<u16>(element, load<u16>(element) | (inside << VERTEX_BITS));
  }
}
