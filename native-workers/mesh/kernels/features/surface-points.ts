/** The true surface at the points of a finished mesh, for mesh/curving.ts and analysis/fidelity.ts. */
import { Point, pointAt } from '../../../geometry/kernels/point';
import { Bytes, Doubles, int, Ints, setDouble } from '../../../runtime/kernels/memory';
import { toModel, toPart, TrueSurface, useSurface, vertexToPart } from '../adapt/true-surface';
import { COINCIDENT, MOST_BULGE, ON_CORNER, ON_CREASE, ON_SEAM } from '../constants';
import { LevelSet, Scene, useScene } from '../scene';
import { creasePoint, follow, nearestSegment } from './crease-query';
import { freeDistance, onBody, useField } from './field';

/** An edge stays straight if its middle would move by more than this share of its length: it spans a feature. */
const MOST_SAG = 0.2;

/** The items are vertices. Moves those of the boundary to the surface, and gives them their flags there. */
export function projectVertices(
  from: i32,
  to: i32,
  surface: TrueSurface,
  positions: Doubles,
  flags: Bytes,
): void {
  useSurface(surface);
  for (let n = from; n < to; n++)
    store<u8>(flags + n, vertexToPart(pointAt(positions, n), load<u8>(flags + n)));
}

/**
 * Follows `projectVertices`. Moves the listed `nodes`, each the middle of a boundary edge, to the surface, and gives them
 * their flags. `ends` has the two corners of each node from `corners` on.
 */
export function projectEdgeNodes(
  from: i32,
  to: i32,
  surface: TrueSurface,
  nodes: Ints,
  corners: i32,
  ends: Ints,
  positions: Doubles,
  flags: Bytes,
): void {
  useSurface(surface);
  for (let n = from; n < to; n++) {
    const node = int(nodes, n);
    const a = int(ends, 2 * (node - corners)),
      b = int(ends, 2 * (node - corners) + 1);
    const middle = pointAt(positions, node).middle(pointAt(positions, a), pointAt(positions, b)),
      flagsA = load<u8>(flags + a),
      flagsB = load<u8>(flags + b);
    const limit = 2 * MOST_SAG * middle.distance(pointAt(positions, a)),
      common = flagsA & flagsB & ON_SEAM;
    const sharp = flagsA & (ON_CREASE | ON_CORNER) && flagsB & (ON_CREASE | ON_CORNER);
    if (!sharp || !toCrease(middle, pointAt(positions, a), pointAt(positions, b), limit))
      toPart(middle, common, limit);
    store<u8>(flags + node, common);
  }
}

function toCrease(middle: Point, a: Point, b: Point, limit: f64): bool {
  const segment = nearestSegment(middle, limit);
  if (segment < 0 || follow(segment, a) >= 0.1 || follow(segment, b) >= 0.1) return false;
  follow(segment, middle);
  toModel(middle.copy(creasePoint()), MOST_BULGE);
  return true;
}

/** For each point its signed distance to the level set, or NaN where a body is nearer. */
export function measureGaps(from: i32, to: i32, surface: TrueSurface, points: Doubles, out: Doubles): void {
  useSurface(surface);
  for (let n = from; n < to; n++) {
    const gap = freeDistance(pointAt(points, n));
    setDouble(out, n, onBody ? NaN : gap);
  }
}

/** For each point of the domain's surface, a byte for whether the part is there beyond doubt. */
export function findShowing(
  from: i32,
  to: i32,
  scene: Scene,
  levelSet: LevelSet,
  points: Doubles,
  out: Bytes,
): void {
  useScene(scene);
  useField(levelSet);
  for (let n = from; n < to; n++) {
    const free = freeDistance(pointAt(points, n));
    store<u8>(out + n, onBody ? free < COINCIDENT : free < -0.25);
  }
}
