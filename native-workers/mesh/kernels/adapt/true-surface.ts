/** The surface that the nodes of an edited or curved mesh are put on. Lengths are in cells. */
import { closest, nearestPoint, nearestTriangle, triangleNormal } from '../../../geometry/kernels/closest';
import { Point, pointAt, vector } from '../../../geometry/kernels/point';
import { int, Ints, MaybeDoubles } from '../../../runtime/kernels/memory';
import { COINCIDENT, MOST_BULGE, ON_CORNER, ON_CREASE, ON_DOMAIN, ON_FREE, ON_SEAM } from '../constants';
import { domainDistance, freeDistance, normal, onBody, project, useField } from '../features/field';
import { LevelSet, Scene, solid, useScene } from '../scene';
import { SURFACE_VECTORS } from '../workspace';

@unmanaged
export class TrueSurface {
  scene: Scene;
  /** The design's, made fair. It is read as a spline. */
  levelSet: LevelSet;
  /** For each triangle of the domain a number that changes at patch borders. */
  labels: Ints;
  /** The domain's `smoothBulges`. Fine elements on its facets would have a false peak at each of their edges. */
  bulges: MaybeDoubles;
}

/** The farthest that a vertex of a lattice mesh is from the fair surface, unless the mesh has left something out there. */
const MOST_FAIRING = 0.5;

let surface = changetype<TrueSurface>(0);

export function useSurface(record: TrueSurface): void {
  surface = record;
  useScene(record.scene);
  useField(record.levelSet, true);
}

/** From a point to the surface that `flags` name, but at most `limit`. Within that, leaves its direction in `normal`. */
export function gapAt(point: Point, flags: i32, limit: f64): f64 {
  if ((flags & ON_SEAM) != ON_DOMAIN) return min(limit, abs(freeDistance(point)));
  const gap = closest(solid(0).tree, point, limit);
  if (nearestTriangle >= 0) triangleNormal(solid(0).tree, nearestTriangle, normal());
  return gap;
}

/** The outward normal of the surface that `flags` name, or of the one that bounds the part there if they name none or both. */
export function normalAt(point: Point, flags: i32): Point {
  const isFree = flags == ON_FREE || (flags != ON_DOMAIN && domainDistance(point) < freeDistance(point));
  gapAt(point, isFree ? ON_FREE : ON_DOMAIN, Infinity);
  return normal();
}

/** A number that is the same for points in the same patches. */
export function labelAt(point: Point, flags: i32): i32 {
  if (!(flags & ON_DOMAIN)) return 0;
  closest(solid(0).tree, point, Infinity);
  return int(surface.labels, nearestTriangle);
}

/** Moves a point to the CAD model with its facets rounded, if that is within `limit`. */
export function toModel(point: Point, limit: f64): bool {
  const tree = solid(0).tree;
  closest(tree, point, limit);
  const triangle = nearestTriangle;
  if (triangle < 0) return false;
  point.copy(nearestPoint());
  if (!surface.bulges) return true;
  const a = areaAcross(tree.corners, triangle, 0, point),
    b = areaAcross(tree.corners, triangle, 1, point),
    c = areaAcross(tree.corners, triangle, 2, point);
  const scale = a + b + c > 0 ? 4 / (a + b + c) / (a + b + c) : 0;
  point.step(point, scale * a * b, pointAt(surface.bulges, 3 * triangle));
  point.step(point, scale * b * c, pointAt(surface.bulges, 3 * triangle + 1));
  point.step(point, scale * c * a, pointAt(surface.bulges, 3 * triangle + 2));
  return true;
}

/** Twice the area between a point and the side of a triangle that is across from corner k. */
function areaAcross(corners: usize, triangle: i32, k: i32, point: Point): f64 {
  const one = vector(SURFACE_VECTORS).span(point, pointAt(corners, 3 * triangle + ((k + 1) % 3))),
    other = vector(SURFACE_VECTORS + 1).span(point, pointAt(corners, 3 * triangle + ((k + 2) % 3)));
  return one.cross(one, other).normalize();
}

/**
 * Moves a point by up to `limit` to the part's surface, and returns which that is there, or 0 if it stays. `flags` name
 * the one that it is thought to be on. Where the level set leaves a wall at a shallow angle, it may be the other.
 */
export function toPart(point: Point, flags: i32, limit: f64): i32 {
  const found = vector(SURFACE_VECTORS + 2);
  // Two points of a seam may also be the ends of a chord across one of its surfaces.
  if ((flags & ON_SEAM) == ON_SEAM && reaches(point, ON_SEAM, limit / 2, found)) {
    toModel(point.copy(found), MOST_BULGE);
    return ON_SEAM;
  }
  if ((flags & ON_SEAM) == ON_DOMAIN || domainDistance(point) > freeDistance(point)) {
    if (!toModel(point, limit)) return 0;
    const liftsOff = freeDistance(point) > COINCIDENT && !onBody;
    if (!liftsOff || !reaches(point, ON_FREE, min(limit, MOST_FAIRING), found)) return ON_DOMAIN;
  } else if (!reaches(point, ON_FREE, limit, found)) return 0;
  return domainDistance(point.copy(found)) > -COINCIDENT && toModel(point, limit) ? ON_DOMAIN : ON_FREE;
}

/** The same for a vertex of a lattice mesh, whose new flags it returns. One on a sharp edge keeps to that. */
export function vertexToPart(point: Point, flags: i32): i32 {
  if (flags & (ON_CREASE | ON_CORNER)) {
    if (flags & ON_DOMAIN) toModel(point, MOST_BULGE);
    return flags;
  }
  const surfaces = flags ? toPart(point, flags, MOST_FAIRING) : 0;
  return surfaces ? surfaces : flags;
}

function reaches(start: Point, flags: i32, limit: f64, out: Point): bool {
  return project(out.copy(start), flags) && out.distance(start) < limit;
}
