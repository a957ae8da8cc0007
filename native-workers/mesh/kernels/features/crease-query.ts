/** Nearest points on the creases. */
import { closest, nearestTriangle } from '../../../geometry/kernels/closest';
import { Point, pointAt, vector } from '../../../geometry/kernels/point';
import { at, int } from '../../../runtime/kernels/memory';
import { blockAt, scene } from '../scene';
import { CREASE_VECTORS } from '../workspace';

/** An edge that crosses a crease has an end within this distance of it. */
export const CREASE_REACH = 1.1;
const NEAR: u8 = 1;
const CLEAR: u8 = 2;

/** As in geometry/creases.ts. */
@unmanaged
export class Curve {
  first: i32;
  last: i32;
  loop: i32;
  onDomain: i32;
}

/** The segment that the last `follow` ended on, and how far beyond the end of its curve the queried point lies. */
export let followed = -1,
  overshoot = 0.0;

/** The point that the last `follow` found. */
export function creasePoint(): Point {
  return vector(CREASE_VECTORS);
}

export function curveOf(segment: i32): Curve {
  return changetype<Curve>(at(scene.creases.curves, int(scene.creases.curveOf, segment), offsetof<Curve>()));
}

/** The nearest segment of any curve within `limit`, or -1. */
export function nearestSegment(point: Point, limit: f64): i32 {
  if (limit <= CREASE_REACH && isClear(i32(point.x), i32(point.y), i32(point.z))) return -1;
  closest(scene.creases.tree, point, limit);
  return nearestTriangle - i32(nearestTriangle >= 0 && nearestTriangle == curveOf(nearestTriangle).last);
}

/** Walks along the curve of `start` to the nearest point, and returns the distance to it. */
export function follow(start: i32, point: Point): f64 {
  const curve = curveOf(start);
  const first = curve.first,
    last = curve.last - 1;
  let segment = start,
    t = parameter(segment, point);
  const forward = t > 1;
  for (let steps = last - first; steps > 0 && (forward ? t > 1 : t < 0); steps--) {
    const atEnd = segment == (forward ? last : first);
    if (atEnd && !curve.loop) break;
    segment = atEnd ? (forward ? first : last) : segment + (forward ? 1 : -1);
    t = parameter(segment, point);
  }
  const clamped = min(1, max(0, t));
  const beyond = !curve.loop && ((t < 0 && segment == first) || (t > 1 && segment == last));
  overshoot = beyond ? abs(t - clamped) * startOf(segment).distance(startOf(segment + 1)) : 0;
  followed = segment;
  return creasePoint()
    .between(startOf(segment), startOf(segment + 1), clamped)
    .distance(point);
}

/** Offset of a point from the one last found, along vector 0, 1 or 2 of that segment's frame. */
export function offsetFrom(axis: i32, point: Point): f64 {
  return point.along(creasePoint(), pointAt(scene.creases.frames, 3 * followed + axis));
}

export function creaseTangent(segment: i32, out: Point): void {
  out.span(startOf(segment), startOf(segment + 1)).normalize();
}

export function startOf(segment: i32): Point {
  return pointAt(scene.creases.points, segment);
}

/** Whether all of a cell is known to be beyond CREASE_REACH. Threads may race to find that, as they find the same. */
function isClear(i: i32, j: i32, k: i32): bool {
  const block = blockAt(2 * i, 2 * j, 2 * k);
  if (block < 0) return false;
  const known = at(scene.creases.clearances, block, 64) + (i & 3) + 4 * (j & 3) + 16 * (k & 3);
  if (!load<u8>(known)) {
    closest(
      scene.creases.tree,
      vector(CREASE_VECTORS + 1).set(0.5 + i, 0.5 + j, 0.5 + k),
      CREASE_REACH + 0.87,
    );
    store<u8>(known, nearestTriangle < 0 ? CLEAR : NEAR);
  }
  return load<u8>(known) == CLEAR;
}

function parameter(segment: i32, point: Point): f64 {
  const span = vector(CREASE_VECTORS + 1).span(startOf(segment), startOf(segment + 1));
  return point.along(startOf(segment), span) / span.dot(span);
}
