/** The steps of the feature pass on the vertices `from` up to `to`: which edits to try, and in what order. */
import { at, int } from '../../../runtime/kernels/memory';
import { AT_SEAM, CRAMPED, FAN_ROOM, ON_CORNER, ON_CREASE } from '../constants';
import {
  creaseAt,
  Crossing,
  CROSSING_BYTES,
  crossesCrease,
  crossesSeam,
  FOR_A,
  FOR_B,
  MIDDLE,
  segmentNear,
} from './crossings';
import { tets, flagsOf, keyOf, listFan, marksOf, positionOf } from './editable-tet-mesh';
import { edited, move, split } from './editor';
import { readVertex } from './step-cache';
import { NO_LIST, takeBytes, takeList } from '../list';
import { Target } from './target';

const ROUNDS = 3;
/** Above what a block's vertices can have. */
const MOST_EDGES = 1 << 15;

/** The vertices whose edges are looked at, and the addresses of those edges that cross a curve. */
let unsettled = NO_LIST,
  edges = NO_LIST;
let crossings: usize = 0,
  fan: usize = 0;
let target = changetype<Target>(0);

export function startSnapper(): void {
  unsettled = takeList(MOST_EDGES);
  edges = takeList(MOST_EDGES);
  crossings = takeBytes((MOST_EDGES + 1) * CROSSING_BYTES);
  fan = takeBytes(4 * FAN_ROOM);
  target = changetype<Target>(takeBytes(offsetof<Target>()));
}

/** Relaxes the elements that stuffing left outside the angle bounds. */
export function mendCramped(from: i32, to: i32): void {
  for (let v = from; v < to; v++) if (marksOf(v) & CRAMPED) move(v, target.ofVertex(v), true);
}

/** A vertex that happens to be on a crease stays there. */
export function holdOnCreases(from: i32, to: i32): void {
  for (let v = from; v < to; v++)
    if (!(flagsOf(v) & ON_CORNER) && creaseAt(v, target) && !move(v, target, false)) move(v, target, true);
}

export function followCreases(from: i32, to: i32): void {
  unsettled.clear();
  for (let v = from; v < to; v++) if (segmentNear(v) >= 0) unsettled.push(v);
  snapEdges(false);
}

/** The second range has the vertices that `followCreases` added for the first. */
export function followSeams(from: i32, to: i32, addedFrom: i32, addedTo: i32): void {
  unsettled.clear();
  for (let v = from; v < to; v++)
    if (marksOf(v) & AT_SEAM || flagsOf(v) & (ON_CREASE | ON_CORNER)) unsettled.push(v);
  for (let v = addedFrom; v < addedTo; v++) unsettled.push(v);
  snapEdges(true);
}

/** Resolves the crossings of the edges at the unsettled vertices, those that need the smallest move first. */
function snapEdges(seam: bool): void {
  for (let round = 0; round < ROUNDS && unsettled.length; round++) {
    listCrossings(seam, !seam && !round);
    edges.sortBy((edge: i32): f64 => changetype<Crossing>(edge).move);
    const firstNew = tets.vertexCount;
    unsettled.clear();
    edited.clear();
    for (let i = 0; i < edges.length; i++) {
      const edge = changetype<Crossing>(edges.get(i));
      if ((edited.has(edge.a) || edited.has(edge.b)) && !crosses(edge, seam)) continue;
      if (!resolve(edge, false) && !resolve(edge, true)) continue;
      // An edit may make a neighbouring edge cross another curve, or give one that failed more room.
      unsettled.add(edge.a);
      unsettled.add(edge.b);
    }
    for (let v = firstNew; v < tets.vertexCount; v++) unsettled.push(v);
  }
}

/** An edge is listed from its end of lower key. With `shared`, that may be another block's vertex near a crease. */
function listCrossings(seam: bool, shared: bool): void {
  edges.clear();
  for (let n = 0; n < unsettled.length; n++) {
    const a = unsettled.get(n);
    readVertex(a);
    for (let i = listFan(tets, a, fan) - 2; i >= 0; i -= 2) {
      const b = int(fan, i);
      if (keyOf(b) < keyOf(a) && (shared ? keyOf(b) >= 0 && segmentNear(b) >= 0 : unsettled.has(b))) continue;
      const edge = changetype<Crossing>(at(crossings, edges.length, CROSSING_BYTES));
      edge.a = a;
      edge.b = b;
      if (!crosses(edge, seam)) continue;
      edge.move = min(min(wayOf(edge, FOR_A), wayOf(edge, FOR_B)), 9);
      edges.push(changetype<i32>(edge));
    }
  }
}

function crosses(edge: Crossing, seam: bool): bool {
  return seam ? crossesSeam(edge) : crossesCrease(edge);
}

/** Tries the nearer end, then the farther, and then a split. */
function resolve(edge: Crossing, relax: bool): bool {
  const nearer = wayOf(edge, FOR_B) < wayOf(edge, FOR_A) ? FOR_B : FOR_A;
  return (
    moveEnd(edge, nearer, relax) ||
    moveEnd(edge, FOR_A + FOR_B - nearer, relax) ||
    split(edge.a, edge.b, edge.target(MIDDLE), relax)
  );
}

function moveEnd(edge: Crossing, end: i32, relax: bool): bool {
  return edge.target(end).flags != 0 && move(end == FOR_A ? edge.a : edge.b, edge.target(end), relax);
}

function wayOf(edge: Crossing, end: i32): f64 {
  return edge.target(end).flags
    ? positionOf(end == FOR_A ? edge.a : edge.b).distance(edge.target(end))
    : Infinity;
}
