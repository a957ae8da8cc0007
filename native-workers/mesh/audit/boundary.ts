/** The surface of a solid, as the audit questions it. Everything is in lattice coordinates. */
import { add, dot, normalize, pointAt, scale, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { samplesOf, surfaceArea } from '../../geometry/measure.ts';
import { TreeQuery, type TriangleTree } from '../../geometry/triangle-tree.ts';
import {
  BRICK_CELLS,
  brickCoordinates,
  interpolate,
  type LevelSet,
  sampleAt,
} from '../../levelset/level-set.ts';

/** A point of a surface, with the normal out of the solid. */
export interface SurfacePoint {
  point: Vec3;
  normal: Vec3;
}

export interface Hit extends SurfacePoint {
  distance: number;
}

export interface Boundary {
  /** Negative inside. Its size is right up to a cell, and its sign everywhere. */
  distance(point: Vec3): number;
  /** Like `distance` and far quicker, but blurred over half a cell. */
  estimate(point: Vec3): number;
  /** The nearest point of the surface, if that is within a cell. */
  nearest(point: Vec3): Hit | undefined;
  /** Where a ray first leaves the solid (`sense` 1) or enters it (-1). */
  cast(from: Vec3, direction: Vec3, limit: number, sense: 1 | -1): Hit | undefined;
  /** Visits points that are spread evenly over the surface, each with the area that it stands for. */
  forEachSample(visit: (sample: SurfacePoint, area: number) => void): void;
}

export const along = (from: Vec3, direction: Vec3, distance: number): Vec3 => [
  from[0] + distance * direction[0],
  from[1] + distance * direction[1],
  from[2] + distance * direction[2],
];

/** In cells². A larger surface gets MOST_SAMPLES, further apart. */
const SAMPLE_AREA = 0.5;
const MOST_SAMPLES = 100_000;
/** In no plane of the lattice or of a usual part, so that a ray along it grazes nothing. */
const ASKEW = normalize([0.5377, 0.3188, 0.7806]);

/** Whether the closed surface of a tree holds a point. */
export function encloses(query: TreeQuery, point: Vec3): boolean {
  const { boxes } = query.tree;
  const far = boxes[3] - boxes[0] + boxes[4] - boxes[1] + boxes[5] - boxes[2];
  return query.cast(...point, ...scale(ASKEW, far)) <= 1 && dot(query.normal(), ASKEW) > 0;
}

/** A CAD solid, exactly. `sampled` is its distance on the lattice. */
export function triangleBoundary(tree: TriangleTree, sampled: LevelSet): Boundary {
  const query = new TreeQuery(tree);
  const hit = (point: Vec3, distance: number): Hit => ({ point, normal: query.normal(), distance });
  const estimate = (point: Vec3): number => interpolate(sampled, point[0], point[1], point[2]);
  return {
    estimate,
    distance(point) {
      const rough = estimate(point);
      if (Math.abs(rough) > 0.6) return rough;
      return query.closest(...point, 1) * (encloses(query, point) ? -1 : 1);
    },
    nearest(point) {
      const distance = query.closest(...point, 1);
      return query.triangle < 0 ? undefined : hit(pointAt(query.point, 0), distance);
    },
    cast(from, direction, limit, sense) {
      const [x, y, z] = direction;
      const distance = limit * query.cast(from[0], from[1], from[2], limit * x, limit * y, limit * z, sense);
      return distance > limit ? undefined : hit(along(from, direction, distance), distance);
    },
    forEachSample(visit) {
      const triangles = new Int32Array(tree.corners.length / 3).map((_, corner) => corner);
      const mesh = { positions: tree.corners, triangles };
      const step = Math.max(SAMPLE_AREA, surfaceArea(mesh) / MOST_SAMPLES);
      for (const sample of samplesOf(mesh, step)) visit(sample, step);
    },
  };
}

/** In cells: the least step of a ray through a level set, and that of its differences. */
const MARCH = 0.2;
/** A surface meets this many of the lines through the cells' corners for each cell², on average over its directions. */
const CROSSINGS_PER_AREA = 1.5;

/** A level set within the domain. Its samples lie on the free surface. */
export function levelSetBoundary(levelSet: LevelSet, domain: LevelSet): Boundary {
  const { bricks, slots } = levelSet;
  const distance = ([x, y, z]: Vec3): number =>
    Math.max(interpolate(levelSet, x, y, z), interpolate(domain, x, y, z));
  const slope = (point: Vec3, step: Vec3): number =>
    distance(add(point, step)) - distance(subtract(point, step));
  const normalAt = (point: Vec3): Vec3 =>
    normalize([slope(point, [MARCH, 0, 0]), slope(point, [0, MARCH, 0]), slope(point, [0, 0, MARCH])]);
  const onLattice = (point: Vec3): boolean => point.every((x, k) => x > 1 && x < BRICK_CELLS * bricks[k] - 2);
  return {
    distance,
    estimate: distance,
    nearest(point) {
      const [value, normal] = [distance(point), normalAt(point)];
      if (Math.abs(value) > 1) return undefined;
      return { point: along(point, normal, -value), normal, distance: Math.abs(value) };
    },
    cast(from, direction, limit, sense) {
      for (let t = 0, before = sense * distance(from); t < limit;) {
        const step = Math.max(MARCH, 0.7 * Math.abs(before));
        const next = along(from, direction, t + step);
        if (!onLattice(next)) break;
        const after = sense * distance(next);
        if (before < 0 && after >= 0) {
          const reached = t + (step * before) / (before - after);
          const point = along(from, direction, reached);
          return reached > limit ? undefined : { point, normal: normalAt(point), distance: reached };
        }
        [t, before] = [t + step, after];
      }
      return undefined;
    },
    forEachSample(visit) {
      slots.forEach((slot, brick) => {
        if (slot < 0) return;
        const [i0, j0, k0] = scale(brickCoordinates(bricks, brick), 2 * BRICK_CELLS);
        for (let n = 0; n < 64; n++) {
          const [i, j, k] = [i0 + 2 * (n & 3), j0 + ((n >> 1) & 6), k0 + ((n >> 3) & 6)];
          const here = sampleAt(levelSet, i, j, k);
          for (let axis = 0; axis < 3; axis++) {
            const next = sampleAt(
              levelSet,
              i + 2 * +(axis === 0),
              j + 2 * +(axis === 1),
              k + 2 * +(axis === 2),
            );
            if (here < 0 === next < 0) continue;
            const point: Vec3 = [i / 2, j / 2, k / 2];
            point[axis] += here / (here - next);
            if (interpolate(domain, ...point) < 0)
              visit({ point, normal: normalAt(point) }, 1 / CROSSINGS_PER_AREA);
          }
        }
      });
    },
  };
}
