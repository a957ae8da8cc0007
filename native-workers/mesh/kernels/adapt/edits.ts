/**
 * The local edits of a linear mesh: collapses, splits, flips and moves (Hu et al. 2020). None changes the surface's
 * topology, and a vertex of an optimized surface is taken out only if it cannot be put on that. Lengths are in cells.
 */
import { Point, vector } from '../../../geometry/kernels/point';
import { int, setInt } from '../../../runtime/kernels/memory';
import { REFINED_QUALITY } from '../constants';
import { List, NO_LIST } from '../list';
import { EDIT_VECTORS } from '../workspace';
import { insert, useCavity } from './cavity';
import {
  flagsOf,
  forgetQuality,
  hasRoom,
  meanOf,
  mesh,
  newList,
  placeOf,
  qualityWith,
  Remesher,
  tets,
  triangles,
  useRemesher,
  worstOf,
} from './remesher';
import { exitsOf, flipsNearer, mayCollapse, mayFlip, middleOf, relaxed, targetsOf, useSkin } from './skin';
import { vertexToPart } from './true-surface';

/** The least quality that a collapse leaves, unless it found worse: 16°, and 11.5° in an element that spans a thin wall. */
const LEAST_QUALITY = 3.0,
  LEAST_IN_WALL = 1.5;
/** A split tries for this, the bounds of the lattice's mesh, before it takes less. */
const FAIR_QUALITY = 1.0;
/** The nearest neighbours that a vertex tries to merge into. */
const TRIES = 5;
/** An edge with more elements round it is not flipped. */
const MOST_FLIPPED = 6;

let star = NO_LIST,
  ring = NO_LIST,
  shell = NO_LIST,
  round = NO_LIST,
  targets = NO_LIST,
  spare = NO_LIST;

export function useEdits(record: Remesher): void {
  useRemesher(record);
  useSkin();
  useCavity();
  star = newList();
  ring = newList();
  shell = newList();
  round = newList();
  targets = newList();
  spare = newList();
}

/** The neighbours of a vertex. */
export function ringOf(vertex: i32, out: List): List {
  return tets.cornersOf(tets.star(vertex, star), out, vertex);
}

/** Merges a vertex into a neighbour, if that makes no edge longer than `longest`. Any valid elements will do to be rid of a `dent`. */
export function collapse(vertex: i32, longest: f64, dent: bool = false): bool {
  if (int(tets.heads, vertex) < 0) return false;
  const onSkin = flagsOf(vertex) != 0;
  if (onSkin && !(dent ? exitsOf(vertex, targets) : targetsOf(vertex, targets)).length) return false;
  ringOf(vertex, ring);
  for (let i = onSkin ? ring.length : (targets.length = 0); i < ring.length; i++) targets.push(ring.get(i));
  for (let tries = 0; tries < TRIES && targets.length;) {
    const to = takeNearest(targets, vertex);
    if (!isWithin(ring, to, longest)) continue;
    tries++;
    if (!keepsQuality(vertex, to, dent ? REFINED_QUALITY : LEAST_QUALITY)) continue;
    if (onSkin && !(keepsTopology(vertex, to) && mayCollapse(vertex, to, dent))) continue;
    for (let i = 0; i < triangles.star(vertex, spare).length;) {
      if (triangles.has(spare.get(i), to)) triangles.remove(spare.get(i));
      else triangles.replace(spare.get(i), vertex, to);
    }
    for (let i = 0; i < star.length; i++) {
      if (tets.has(star.get(i), to)) tets.remove(star.get(i));
      else tets.replace(star.get(i), vertex, to);
      forgetQuality(star.get(i));
    }
    return true;
  }
  return false;
}

function takeNearest(vertices: List, from: i32): i32 {
  let best = 0,
    least = Infinity;
  for (let i = 0; i < vertices.length; i++) {
    const squared = placeOf(from).squaredDistance(placeOf(vertices.get(i)));
    best = squared < least ? i : best;
    least = min(least, squared);
  }
  const nearest = vertices.get(best);
  vertices.set(best, vertices.get(--vertices.length));
  return nearest;
}

function isWithin(vertices: List, from: i32, longest: f64): bool {
  for (let i = 0; i < vertices.length; i++)
    if (placeOf(from).squaredDistance(placeOf(vertices.get(i))) > longest * longest) return false;
  return true;
}

/** Of the elements in `star`. */
function keepsQuality(from: i32, to: i32, least: f64): bool {
  for (let i = 0; i < star.length; i++) {
    const tet = star.get(i);
    if (tets.has(tet, to)) continue;
    const quality = qualityWith(tet, from, to);
    if (quality >= least || (quality >= LEAST_IN_WALL && spansWall(tet, from, to))) continue;
    if (quality < REFINED_QUALITY || quality < worstOf(star)) return false;
  }
  return true;
}

function spansWall(tet: i32, from: i32, to: i32): bool {
  for (let k = 0; k < 4; k++)
    if (!flagsOf(tets.corner(tet, k) == from ? to : tets.corner(tet, k))) return false;
  return true;
}

/** The link condition: `to` and the `ring` of `from` share no neighbour but those round their edge. Inside, positive volumes imply it. */
function keepsTopology(from: i32, to: i32): bool {
  const count = tets.cornersOf(tets.shell(from, to, shell), round, from, to).length;
  tets.cornersOf(tets.star(to, spare), round, to);
  let shared = 0;
  for (let i = 0; i < ring.length; i++) shared += i32(tets.wasFound(ring.get(i)));
  if (shared != count) return false;
  // An element that goes must not leave two boundary triangles back to back.
  for (let i = 0; i < shell.length; i++)
    if (isOpen(shell.get(i), from) && isOpen(shell.get(i), to)) return false;
  return true;
}

function isOpen(tet: i32, opposite: i32): bool {
  const k = tets.cornerOf(tet, opposite);
  return triangles.find(tets.corner(tet, k ^ 1), tets.corner(tet, k ^ 2), tets.corner(tet, k ^ 3)) >= 0;
}

/** Puts a new vertex into the edge a–b, unless that would spoil an element. */
export function split(a: i32, b: i32): bool {
  const middle = mesh.count;
  if (middle == mesh.room) return false;
  const onSkin = triangles.find(a, b) >= 0;
  const point = placeOf(middle).middle(placeOf(a), placeOf(b));
  const flags = onSkin ? middleOf(a, b, point) : 0;
  if (onSkin && !flags) return false;
  if (!insert(middle, a, b, FAIR_QUALITY) && !insert(middle, a, b, REFINED_QUALITY)) return false;
  store<u8>(mesh.flags + middle, flags);
  setInt(mesh.keys, middle, int(mesh.keys, a));
  mesh.count++;
  return true;
}

/** The worst of the elements between a hub and the `shell` of a–b. It may stop at any that is below `least`. */
function worstWith(a: i32, b: i32, hub: i32, least: f64): f64 {
  let worst = Infinity;
  for (let i = 0; i < 2 * shell.length && worst >= least; i++)
    if (!tets.has(shell.get(i >> 1), hub))
      worst = min(worst, qualityWith(shell.get(i >> 1), i & 1 ? a : b, hub));
  return worst;
}

/** Replaces the `shell` of the edge a–b, and its triangles, by those between its ends and a hub. */
function joinTo(hub: i32, a: i32, b: i32): void {
  for (let i = 0; i < shell.length; i++) if (tets.has(shell.get(i), hub)) tets.remove(shell.get(i));
  for (let i = 0; i < tets.shell(a, b, shell).length;) {
    forgetQuality(tets.addLike(shell.get(i), a, hub));
    tets.replace(shell.get(i), b, hub);
    forgetQuality(shell.get(i));
  }
  const gone = triangles.find(a, b, hub);
  if (gone >= 0) triangles.remove(gone);
  for (let triangle = triangles.find(a, b); triangle >= 0; triangle = triangles.find(a, b)) {
    setInt(mesh.labels, triangles.addLike(triangle, a, hub), -1);
    triangles.replace(triangle, b, hub);
    setInt(mesh.labels, triangle, -1);
  }
}

/** Removes the edge a–b and joins one of the vertices round it to all the others, if that gives better elements. */
export function flip(a: i32, b: i32, longest: f64): bool {
  if (tets.shell(a, b, shell).length > MOST_FLIPPED || shell.length == 1) return false;
  const hub = bestHub(a, b, longest, 1.05 * worstOf(shell));
  if (hub < 0 || (targets.length && !mayFlip(a, b, targets.get(0), targets.get(1)))) return false;
  joinTo(hub, a, b);
  return true;
}

/** The same for a boundary edge, if the new one is nearer to the surface. */
export function flipNearer(a: i32, b: i32): bool {
  if (tets.shell(a, b, shell).length > MOST_FLIPPED) return false;
  const hub = bestHub(a, b, Infinity, REFINED_QUALITY);
  if (hub < 0 || !flipsNearer(a, b, targets.get(0), targets.get(1))) return false;
  joinTo(hub, a, b);
  return true;
}

/** The hub for a `shell` that gives the best elements above `least`, or -1. Leaves the tips of its two triangles in `targets`. */
function bestHub(a: i32, b: i32, longest: f64, least: f64): i32 {
  tets.cornersOf(shell, round, a, b);
  const onSkin = round.length > shell.length;
  targets.clear();
  if (onSkin) triangles.cornersOf(triangles.shell(a, b, spare), targets, a, b);
  if (onSkin && triangles.find(targets.get(0), targets.get(1)) >= 0) return -1;
  const hubs = onSkin ? targets : round;
  let hub = -1;
  for (let i = 0; i < hubs.length; i++) {
    const worst = isWithin(round, hubs.get(i), longest) ? worstWith(a, b, hubs.get(i), least) : 0;
    if (worst <= least) continue;
    hub = hubs.get(i);
    least = worst;
  }
  // On the boundary, an edge that the flip makes may be there already.
  for (let i = 0; onSkin && hub >= 0 && i < round.length; i++) {
    const other = round.get(i);
    if (other != hub && tets.find(hub, other) >= 0 && !isInShell(hub, other)) return -1;
  }
  return hasRoom(shell.length) ? hub : -1;
}

function isInShell(one: i32, other: i32): bool {
  for (let i = 0; i < shell.length; i++)
    if (tets.has(shell.get(i), one) && tets.has(shell.get(i), other)) return true;
  return false;
}

/** Moves a vertex towards the middle of its neighbours, if that makes its worst element better. */
export function smooth(vertex: i32): void {
  const point = vector(EDIT_VECTORS);
  if (!flagsOf(vertex)) meanOf(ringOf(vertex, ring), point);
  if (!flagsOf(vertex) || relaxed(vertex, point)) move(vertex, point, Infinity);
}

/** Takes a vertex from the CAD model's facets, or from the level set's samples, to the smooth surface. False if an element is in the way. */
export function putOnSurface(vertex: i32): bool {
  const point = vector(EDIT_VECTORS).copy(placeOf(vertex));
  const flags = vertexToPart(point, flagsOf(vertex));
  const moves = move(vertex, point, REFINED_QUALITY);
  if (moves) store<u8>(mesh.flags + vertex, flags);
  return moves;
}

/** Stands if it makes the worst element at the vertex better, or leaves it `enough`. */
function move(vertex: i32, point: Point, enough: f64): bool {
  if (point.distance(placeOf(vertex)) < 1e-9) return true;
  const least = min(enough, worstOf(tets.star(vertex, star)));
  const before = vector(EDIT_VECTORS + 1).copy(placeOf(vertex));
  placeOf(vertex).copy(point);
  for (let i = 0; i < star.length; i++) {
    if (qualityWith(star.get(i), -1, -1) > least) continue;
    placeOf(vertex).copy(before);
    return false;
  }
  for (let i = 0; i < star.length; i++) forgetQuality(star.get(i));
  return true;
}
