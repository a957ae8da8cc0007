/** A pattern search for a vertex's best place within the surface or curve that it is on. */
import { Point, vector } from '../../../geometry/kernels/point';
import { EXPOSED, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_SEAM } from '../constants';
import { RELAXATION_VECTORS } from '../workspace';
import { creasePoint, creaseTangent, follow, overshoot } from './crease-query';
import { flagsOf, positionOf, tets } from './editable-tet-mesh';
import { normal, project, seamTangent, shows } from './field';
import { starPenalty } from './star-quality';
import { segmentOf } from './target';

/** The first three are the directions in which the vertex may move. */
const NORMAL = RELAXATION_VECTORS + 3,
  ORIGIN = RELAXATION_VECTORS + 4;

/** Writes a better place to `best`, or is false. The vertex stays where it is. */
export function findBetterPlace(vertex: i32, best: Point): bool {
  const directions = freedom(vertex, best);
  if (!directions) return false;
  const position = positionOf(vertex);
  const origin = vector(ORIGIN).copy(position);
  const start = starPenalty(tets, vertex, Infinity);
  let least = start;
  best.copy(position);
  for (let step = 0.16, tries = 0; step > 0.03 && tries < 6; tries++) {
    const before = least;
    for (let d = 0; d < 2 * directions; d++) {
      position.step(best, d & 1 ? -step : step, vector(RELAXATION_VECTORS + (d >> 1)));
      const penalty = starPenalty(tets, vertex, least);
      if (penalty >= least) continue;
      least = penalty;
      best.copy(position);
      d |= 1;
    }
    if (least == before) step /= 2;
  }
  let better = least < start && settle(vertex, best);
  if (better && directions < 3) {
    position.copy(best);
    better = starPenalty(tets, vertex, start) < start;
  }
  position.copy(origin);
  return better;
}

/** Writes the directions in which a vertex may move, and returns their number. */
function freedom(vertex: i32, spare: Point): i32 {
  const first = vector(RELAXATION_VECTORS),
    second = vector(RELAXATION_VECTORS + 1);
  const flags = flagsOf(vertex);
  if (flags == 0) {
    first.set(1, 0, 0);
    second.set(0, 1, 0);
    vector(RELAXATION_VECTORS + 2).set(0, 0, 1);
    return 3;
  }
  if (flags & (ON_CORNER | EXPOSED)) return 0;
  if (flags & ON_CREASE) {
    creaseTangent(segmentOf(vertex), first);
    return 1;
  }
  if (!project(spare.copy(positionOf(vertex)), flags)) return 0;
  const n = vector(NORMAL).copy(normal());
  if (flags == ON_SEAM) {
    seamTangent(first);
    return 1;
  }
  // Two tangents, by the branchless frame of Duff and others.
  const sign = n.z < 0 ? -1.0 : 1.0;
  const a = -1 / (sign + n.z);
  first.set(1 + sign * n.x * n.x * a, sign * n.x * n.y * a, -sign * n.x);
  second.set(n.x * n.y * a, sign + n.y * n.y * a, -n.y);
  return 2;
}

/** Takes a point back to the vertex's surface or curve. False if it has slid off that, or past the end of the part. */
function settle(vertex: i32, point: Point): bool {
  const flags = flagsOf(vertex);
  if (flags == 0) return true;
  if (!(flags & ON_CREASE)) {
    if (!project(point, flags) || vector(NORMAL).dot(normal()) <= 0.8) return false;
    return flags != ON_DOMAIN || shows(point, true);
  }
  follow(segmentOf(vertex), point);
  point.copy(creasePoint());
  return overshoot == 0 && shows(point, (flags & ON_DOMAIN) != 0);
}
