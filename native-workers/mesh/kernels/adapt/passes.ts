/** Passes of edits over a mesh. Each runs as one chunk; mesh/adapt/passes.ts orders them. Lengths are in cells. */
import { CALLER_VECTORS, pointAt, vector } from '../../../geometry/kernels/point';
import { Bytes, Doubles, int, Ints, setInt } from '../../../runtime/kernels/memory';
import { ON_SEAM } from '../constants';
import { List } from '../list';
import { collapse, flip, flipNearer, putOnSurface, smooth, split, useEdits } from './edits';
import { flagsOf, lengthOf, mesh, newList, qualityOf, Remesher, tets, triangles } from './remesher';
import { isBent, middleOf } from './skin';

/** An element below this quality, 21° or 138°, is improved if it can be. */
const GOOD_QUALITY = 5.0;
/** An edge that is this many times as long as its neighbour may keep that from being split. */
const FAR_LONGER = 1.5;

/** The corners of edge e of an element are those of bits 4e to 4e + 3. */
const EDGES = 0xed_c8_94;

function endOf(tet: i32, edge: i32, end: i32): i32 {
  return tets.corner(tet, (EDGES >> (4 * edge + 2 * end)) & 3);
}

/** The items are vertices. */
export function collapseVertices(from: i32, to: i32, remesher: Remesher, longest: f64): void {
  useEdits(remesher);
  for (let vertex = from; vertex < to; vertex++) collapse(vertex, longest);
}

export function placeVertices(from: i32, to: i32, remesher: Remesher): void {
  useEdits(remesher);
  for (let vertex = from; vertex < to; vertex++)
    if (flagsOf(vertex) && !putOnSurface(vertex)) collapse(vertex, Infinity, true);
}

/** From vertex `first` on. */
export function smoothVertices(_from: i32, to: i32, remesher: Remesher, first: i32): void {
  useEdits(remesher);
  for (let vertex = first; vertex < to; vertex++) smooth(vertex);
}

/**
 * The items are elements. Flips an edge of each poor one that has a corner touched `since` that pass, or else smooths
 * its corners. `smoothed` has a zero for each vertex.
 */
export function improveElements(
  from: i32,
  to: i32,
  remesher: Remesher,
  since: i32,
  longest: f64,
  smoothed: Bytes,
): void {
  useEdits(remesher);
  for (let tet = from; tet < to; tet++) {
    if (!tets.isLive(tet) || lastTouch(tet) < since || qualityOf(tet) >= GOOD_QUALITY) continue;
    let edge = 0;
    while (edge < 6 && !flip(endOf(tet, edge, 0), endOf(tet, edge, 1), longest)) edge++;
    for (let k = 0; edge == 6 && k < 4; k++) {
      const vertex = tets.corner(tet, k);
      if (!load<u8>(smoothed + vertex)) smooth(vertex);
      store<u8>(smoothed + vertex, 1);
    }
  }
}

function lastTouch(tet: i32): i32 {
  let last = 0;
  for (let k = 0; k < 4; k++) last = max(last, int(mesh.touched, tets.corner(tet, k)));
  return last;
}

/** Brings the bent edges that were touched in the pass before nearer to the surface. Returns how many it found. */
export function mendBentEdges(remesher: Remesher, pass: i32): i32 {
  useEdits(remesher);
  const shell = newList(),
    corners = newList();
  let found = 0;
  for (let place = 0, end = 3 * triangles.count; place < end; place++) {
    const a = triangles.corner(place / 3, place % 3),
      b = triangles.corner(place / 3, (place + 1) % 3);
    if (!triangles.isLive(place / 3) || a > b) continue;
    if (max(int(mesh.touched, a), int(mesh.touched, b)) < pass - 1) continue;
    if (!middleOf(a, b, vector(CALLER_VECTORS)) || !isBent) continue;
    tets.cornersOf(tets.shell(a, b, shell), corners);
    for (let i = 0; i < corners.length; i++) setInt(mesh.touched, corners.get(i), pass);
    // Splits round a vertex that is off the surface would only sharpen it into a spike or a pit.
    const stray = !putOnSurface(a) ? a : !putOnSurface(b) ? b : -1;
    const mended = stray < 0 ? split(a, b) || flipNearer(a, b) : collapse(stray, Infinity, true);
    if (!mended) makeRoom(a, b, shell, corners);
    found++;
  }
  return found;
}

/** For an edge at which an element is too long or flat to be edited. */
function makeRoom(a: i32, b: i32, shell: List, corners: List): void {
  let p = a,
    q = b;
  for (let i = 0; i < 6 * shell.length; i++) {
    const one = endOf(shell.get(i / 6), i % 6, 0),
      other = endOf(shell.get(i / 6), i % 6, 1);
    if (lengthOf(one, other) <= lengthOf(p, q)) continue;
    p = one;
    q = other;
  }
  if (lengthOf(p, q) > FAR_LONGER * lengthOf(a, b) && split(p, q)) return;
  for (let i = 0; i < corners.length; i++) if (!flagsOf(corners.get(i))) smooth(corners.get(i));
}

/** The items are the edge nodes of a curved `boundary`, three for each triangle. Moves them to the surface, and gives them their flags. */
export function placeEdgeNodes(
  from: i32,
  to: i32,
  remesher: Remesher,
  boundary: Ints,
  positions: Doubles,
  flags: Bytes,
): void {
  useEdits(remesher);
  const point = vector(CALLER_VECTORS);
  for (let item = from; item < to; item++) {
    const first = 6 * (item / 3);
    const a = int(boundary, first + (item % 3)),
      b = int(boundary, first + ((item + 1) % 3)),
      node = int(boundary, first + 3 + (item % 3));
    if (a > b) continue;
    if (middleOf(a, b, point)) pointAt(positions, node).copy(point);
    store<u8>(flags + node, flagsOf(a) & flagsOf(b) & ON_SEAM);
  }
}

/** The items are triangles. Sets a bit in `openFaces` for each, as in TetMesh. */
export function markOpenFaces(from: i32, to: i32, remesher: Remesher, openFaces: Bytes): void {
  useEdits(remesher);
  for (let triangle = from; triangle < to; triangle++) {
    if (!triangles.isLive(triangle)) continue;
    const a = triangles.corner(triangle, 0),
      b = triangles.corner(triangle, 1),
      c = triangles.corner(triangle, 2);
    const tet = tets.find(a, b, c);
    if (tet < 0) unreachable();
    const opposite = 6 - tets.cornerOf(tet, a) - tets.cornerOf(tet, b) - tets.cornerOf(tet, c);
    store<u8>(openFaces + tet, load<u8>(openFaces + tet) | (1 << u8(opposite)));
  }
}
