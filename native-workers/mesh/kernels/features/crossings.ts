/** Where a boundary edge cuts across a crease, a patch border or the seam, and which points of that would mend it. */
import { Point, vector } from '../../../geometry/kernels/point';
import { at, int, setInt } from '../../../runtime/kernels/memory';
import { EXPOSED, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE, ON_SEAM } from '../constants';
import { scene } from '../scene';
import { CROSSING_VECTORS } from '../workspace';
import {
  CREASE_REACH,
  creasePoint,
  curveOf,
  follow,
  followed,
  nearestSegment,
  offsetFrom,
  overshoot,
} from './crease-query';
import { flagsOf, positionOf } from './editable-tet-mesh';
import { project, seamTangent, shows } from './field';
import { nearSegments, Target } from './target';

/** A vertex this near a curve, in cells, is on it. Curves closer together than this share their vertices. */
export const ON_CURVE = 0.02;

/** An edge, followed by three targets: for its end a, for its end b, and for a vertex between them. */
@unmanaged
export class Crossing {
  a: i32;
  b: i32;
  /** The shorter of the two ends' ways to the curve. */
  move: f64;

  target(index: i32): Target {
    return changetype<Target>(at(changetype<usize>(this) + offsetof<Crossing>(), index, offsetof<Target>()));
  }
}

export const CROSSING_BYTES = i32(offsetof<Crossing>() + 3 * offsetof<Target>());
export const FOR_A = 0,
  FOR_B = 1,
  MIDDLE = 2;

/** The segment of a crease that is near a vertex, or -1. */
export function segmentNear(vertex: i32): i32 {
  if (!(flagsOf(vertex) & (scene.bodyCount ? ON_SEAM : ON_DOMAIN))) return -1;
  if (!int(nearSegments, vertex))
    setInt(nearSegments, vertex, 2 + nearestSegment(positionOf(vertex), CREASE_REACH));
  return int(nearSegments, vertex) - 2;
}

/** Finds the point of a crease that a vertex is already on. */
export function creaseAt(vertex: i32, out: Target): bool {
  const segment = segmentNear(vertex);
  return segment >= 0 && follow(segment, positionOf(vertex)) <= ON_CURVE && creaseTarget(out);
}

/** Whether the edge crosses a crease. If so, its targets are written. */
export function crossesCrease(edge: Crossing): bool {
  if ((flagsOf(edge.a) | flagsOf(edge.b)) & EXPOSED) return false;
  // The curves that are nearest to the middle and to each end.
  for (let i = 0, first = -1, second = -1; i < 3; i++) {
    const segment = i
      ? segmentNear(i == 1 ? edge.a : edge.b)
      : nearestSegment(vector(CROSSING_VECTORS).middle(positionOf(edge.a), positionOf(edge.b)), CREASE_REACH);
    if (segment < 0) continue;
    const curve = curveOf(segment).first;
    if (curve == first || curve == second) continue;
    if (crossesCurve(edge, segment)) return true;
    second = first;
    first = curve;
  }
  return false;
}

/** The same for the seam. */
export function crossesSeam(edge: Crossing): bool {
  const a = flagsOf(edge.a) & ON_SEAM,
    b = flagsOf(edge.b) & ON_SEAM;
  if ((a ^ b) != ON_SEAM || !a || !b) return false;
  const middle = edge.target(MIDDLE).on(ON_SEAM, -1);
  if (
    !project(middle.middle(positionOf(edge.a), positionOf(edge.b)), ON_SEAM) &&
    !project(middle.copy(positionOf(a & ON_FREE ? edge.a : edge.b)), ON_SEAM)
  )
    return false;
  const tangent = vector(CROSSING_VECTORS);
  seamTangent(tangent);
  alongSeam(edge.a, middle, tangent, edge.target(FOR_A));
  alongSeam(edge.b, middle, tangent, edge.target(FOR_B));
  return true;
}

/** The level set is no guide far from the seam, so each end's place is sought along the seam from the middle. */
function alongSeam(vertex: i32, middle: Target, tangent: Point, out: Target): void {
  out.on(flagsOf(vertex) & ~ON_SEAM ? 0 : ON_SEAM, -1);
  if (out.flags && !project(out.step(middle, positionOf(vertex).along(middle, tangent), tangent), ON_SEAM))
    out.copy(middle);
}

/** An edge crosses a curve if its ends lie on either side of the bisecting plane, one of them in a face of the curve. */
function crossesCurve(edge: Crossing, segment: i32): bool {
  const a = positionOf(edge.a),
    b = positionOf(edge.b);
  const fromA = follow(segment, a);
  if (fromA <= ON_CURVE) return false;
  const sideA = offsetFrom(0, a);
  const inFaceA = abs(offsetFrom(sideA > 0 ? 1 : 2, a)) < 0.35 * fromA;
  const fromB = follow(segment, b);
  const sideB = offsetFrom(0, b);
  if (fromB <= ON_CURVE || sideA * sideB >= 0) return false;
  if (!inFaceA && abs(offsetFrom(sideB > 0 ? 1 : 2, b)) >= 0.35 * fromB) return false;
  const gap = follow(segment, vector(CROSSING_VECTORS).between(a, b, sideA / (sideA - sideB)));
  const middle = edge.target(MIDDLE);
  if (!(gap < CREASE_REACH && overshoot <= ON_CURVE && creaseTarget(middle))) return false;
  alongCurve(edge.a, segment, middle, edge.target(FOR_A));
  alongCurve(edge.b, segment, middle, edge.target(FOR_B));
  return true;
}

function alongCurve(vertex: i32, segment: i32, middle: Target, out: Target): void {
  out.flags = 0;
  if (flagsOf(vertex) & (ON_CREASE | ON_CORNER)) return;
  follow(segment, positionOf(vertex));
  if (overshoot > 0) out.take(middle);
  else creaseTarget(out);
}

/** Writes the point that `follow` last found, if the part has that crease there. */
function creaseTarget(out: Target): bool {
  const onDomain = curveOf(followed).onDomain != 0;
  if (!shows(creasePoint(), onDomain)) return false;
  out.on(ON_CREASE | (onDomain ? ON_DOMAIN : ON_FREE), followed).copy(creasePoint());
  return true;
}
