/**
 * Elements within the angle bounds can still overlap, where an edit closes a notch of the surface and goes on. The
 * dihedral angles round the notch's edge then add up to more than a full turn.
 */
import { Point, vector } from '../../../geometry/kernels/point';
import { int } from '../../../runtime/kernels/memory';
import { FAN_ROOM } from '../constants';
import { FOLD_VECTORS } from '../workspace';
import { cornerAfter, firstCorner, listFan, placeIn, positionOf, tets, vertexAt } from './editable-tet-mesh';
import { takeBytes } from '../list';
import { turnsSharply } from './star-quality';
import { readVertex } from './step-cache';

/** A notch stays at least 15° wide. */
const MOST_ROUND_EDGE = (345 * Math.PI) / 180;

let fan: usize = 0;

export function startFolds(): void {
  fan = takeBytes(4 * FAN_ROOM);
}

/** Whether the surface is folded at an edge of a vertex's triangles. */
export function isFolded(vertex: i32): bool {
  const count = listFan(tets, vertex, fan);
  for (let i = 0; i < count; i += 2) readVertex(int(fan, i));
  if (!count || !turnsSharply(vertex)) return false;
  for (let i = 0; i < count; i += 2) {
    const next = int(fan, i);
    if (max(angleRound(vertex, next), angleRound(next, int(fan, i + 1))) > MOST_ROUND_EDGE) return true;
  }
  return false;
}

function angleRound(a: i32, b: i32): f64 {
  let sum = 0.0;
  for (let corner = firstCorner(a); corner >= 0; corner = cornerAfter(corner)) {
    const place = placeIn(corner >> 2, b);
    if (place < 0) continue;
    const others = 15 ^ (1 << place) ^ (1 << (corner & 3));
    const one = normalThrough(a, b, vertexAt((corner & ~3) + ctz(others)), vector(FOLD_VECTORS)),
      two = normalThrough(a, b, vertexAt((corner & ~3) + 31 - clz(others)), vector(FOLD_VECTORS + 1));
    sum += Math.acos(one.dot(two));
  }
  return sum;
}

function normalThrough(a: i32, b: i32, c: i32, out: Point): Point {
  const edge = vector(FOLD_VECTORS + 2).span(positionOf(a), positionOf(b));
  out.cross(edge, out.span(positionOf(a), positionOf(c))).normalize();
  return out;
}
