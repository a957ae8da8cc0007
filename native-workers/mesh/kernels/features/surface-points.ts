/** The true surface at the points of a finished mesh, for mesh/curving.ts and analysis/fidelity.ts. */
import { CALLER_VECTORS, Point, pointAt, vector } from '../../../geometry/kernels/point';
import { Bytes, Doubles, int, Ints } from '../../../runtime/kernels/memory';
import { COINCIDENT, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE, ON_SEAM } from '../constants';
import { LevelSet, Scene, useScene } from '../scene';
import { creasePoint, follow, nearestSegment } from './crease-query';
import { freeDistance, onBody, project, shows, useField } from './field';

/** An edge stays straight if its middle would move by more than this share of its length: it spans a feature. */
const MOST_SAG = 0.2;

/**
 * Moves the listed `nodes`, each the middle of a boundary edge, to the surface, and gives them their flags. `ends` has
 * the two corners of each node from `corners` on. `onLevelSet` receives a byte for each listed node.
 */
export function projectEdgeNodes(
  from: i32,
  to: i32,
  scene: Scene,
  levelSet: LevelSet,
  nodes: Ints,
  corners: i32,
  ends: Ints,
  positions: Doubles,
  flags: Bytes,
  onLevelSet: Bytes,
): void {
  useScene(scene);
  useField(levelSet);
  for (let n = from; n < to; n++) {
    const node = int(nodes, n);
    const a = int(ends, 2 * (node - corners)),
      b = int(ends, 2 * (node - corners) + 1);
    const middle = pointAt(positions, node),
      flagsA = load<u8>(flags + a),
      flagsB = load<u8>(flags + b);
    const limit = 2 * MOST_SAG * middle.distance(pointAt(positions, a)),
      common = flagsA & flagsB & ON_SEAM;
    const sharp = flagsA & (ON_CREASE | ON_CORNER) && flagsB & (ON_CREASE | ON_CORNER);
    const onCrease = sharp && toCrease(middle, pointAt(positions, a), pointAt(positions, b), limit);
    store<u8>(flags + node, common);
    store<u8>(onLevelSet + n, !onCrease && toSurface(middle, common, limit));
  }
}

function toCrease(middle: Point, a: Point, b: Point, limit: f64): bool {
  const segment = nearestSegment(middle, limit);
  if (segment < 0 || follow(segment, a) >= 0.1 || follow(segment, b) >= 0.1) return false;
  follow(segment, middle);
  middle.copy(creasePoint());
  return true;
}

/** True if it ends on the level set alone. */
function toSurface(middle: Point, surface: i32, limit: f64): bool {
  const point = vector(CALLER_VECTORS);
  if (surface && reaches(middle, surface, limit, point) && (surface != ON_DOMAIN || shows(point, true))) {
    // A seam edge only follows the wall, as its bulge along the wall would add volume.
    if (surface != ON_SEAM || onBody || reaches(middle, ON_DOMAIN, limit, point)) middle.copy(point);
    return surface == ON_FREE && !onBody;
  }
  if (surface & ON_DOMAIN && reaches(middle, ON_DOMAIN, limit, point)) middle.copy(point);
  return false;
}

function reaches(start: Point, surface: i32, limit: f64, out: Point): bool {
  return project(out.copy(start), surface) && out.distance(start) < limit;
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
