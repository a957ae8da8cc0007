/**
 * Puts vertices on features. Every edit is a transaction that stands only if all the elements it touched keep to
 * the angle bounds and the surface does not fold over, so the bounds of stuffing hold for the result too.
 */
import { at } from '../../../runtime/kernels/memory';
import { elementQuality } from '../quality';
import { cornerAfter, firstCorner, flagsOf, positionOf, tets, vertexAt } from './editable-tet-mesh';
import { isFolded } from './folds';
import { NO_LIST, takeBytes, takeList } from '../list';
import { findBetterPlace } from './relaxation';
import { undoSplit } from './splitter';
import { leastQuality } from './star-quality';
import { keepSplit, keepVertex, readVertex, trySplit } from './step-cache';
import { setVertex, Target } from './target';

/** An edit that leaves this quality (14°) needs no further work. */
const GOOD = 2.2;
const RELAX_ROUNDS = 4;
/** Above the number of vertices within RELAX_ROUNDS edges of one. */
const MOST_MOVED = 8192;

/** Collects the vertices that edits have changed, until it is cleared. */
export let edited = NO_LIST;
/** The vertices that the open edit has moved, what each was before, and the corners of its poor elements. */
let moved = NO_LIST,
  origins: usize = 0,
  poor = NO_LIST;
let better = changetype<Target>(0);

export function startEditor(): void {
  edited = takeList(1 << 16);
  moved = takeList(MOST_MOVED);
  poor = takeList(MOST_MOVED);
  origins = takeBytes(MOST_MOVED * offsetof<Target>());
  better = changetype<Target>(takeBytes(offsetof<Target>()));
}

/** Moves a vertex to the target. With `relax`, its neighbours may make room. */
export function move(vertex: i32, target: Target, relax: bool): bool {
  const stands = attempt(vertex, target, relax);
  if (stands) keep();
  return stands;
}

/** Splits the boundary edge a-b with a new vertex at the target. */
export function split(a: i32, b: i32, target: Target, relax: bool): bool {
  const vertex = trySplit(a, b);
  if (vertex < 0) return false;
  // It starts from an end of its edge.
  positionOf(vertex).copy(positionOf(a));
  if (!attempt(vertex, target, relax)) {
    undoSplit();
    return false;
  }
  keepSplit(a, b, vertex);
  keep();
  return true;
}

function attempt(vertex: i32, target: Target, relax: bool): bool {
  moved.clear();
  readVertex(vertex);
  place(vertex, target);
  if ((relax ? relaxAround() : isGood(vertex)) && !hasFolded()) return true;
  for (let i = 0; i < moved.length; i++) setVertex(moved.get(i), originOf(i));
  return false;
}

function originOf(index: i32): Target {
  return changetype<Target>(at(origins, index, offsetof<Target>()));
}

function hasFolded(): bool {
  for (let i = 0; i < moved.length; i++) {
    const now = positionOf(moved.get(i)),
      was = originOf(i);
    if (abs(now.x - was.x) + abs(now.y - was.y) + abs(now.z - was.z) > 1e-6 && isFolded(moved.get(i)))
      return true;
  }
  return false;
}

function keep(): void {
  for (let i = 0; i < moved.length; i++) {
    edited.add(moved.get(i));
    keepVertex(moved.get(i));
  }
}

function place(vertex: i32, target: Target): void {
  if (moved.add(vertex)) originOf(moved.length - 1).ofVertex(vertex);
  setVertex(vertex, target);
}

/** Improves the corners of the poor elements among those touched, and tells whether all are then within bounds. */
function relaxAround(): bool {
  let worst = listPoor(GOOD);
  for (let round = 0; round < RELAX_ROUNDS && poor.length; round++) {
    // Inner vertices first: they have the most freedom, and their moves cost the surface nothing.
    poor.sortBy((vertex: i32): f64 => flagsOf(vertex));
    for (let i = 0; i < poor.length; i++) {
      const vertex = poor.get(i);
      readVertex(vertex);
      if (!isGood(vertex) && findBetterPlace(vertex, better.ofVertex(vertex))) place(vertex, better);
    }
    const last = worst;
    worst = listPoor(1);
    if (worst < last + 0.02 * abs(last)) break;
  }
  return worst >= 1;
}

/** Lists the corners of the moved vertices' elements that are below a quality, and returns the least quality. */
function listPoor(wanted: f64): f64 {
  let worst = Infinity;
  poor.clear();
  for (let i = 0; i < moved.length; i++) {
    for (let corner = firstCorner(moved.get(i)); corner >= 0; corner = cornerAfter(corner)) {
      const e = corner & ~3;
      const quality = elementQuality(tets.positions, tets.elements, corner >> 2);
      worst = min(worst, quality);
      for (let k = 0; quality < wanted && k < 4; k++) poor.add(vertexAt(e + k));
    }
  }
  return worst;
}

function isGood(vertex: i32): bool {
  return f64(leastQuality(tets, vertex)) >= GOOD;
}
