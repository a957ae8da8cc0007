/** The smooth surface that a design's mesh stands for. Curved elements and their refinement follow it. Lengths are in cells. */
import { pointAt } from '../../src-shared/vector.ts';
import { areaOf, centroidOf, cornersOf } from '../geometry/measure.ts';
import { Band } from '../levelset/band.ts';
import { type Draft, keepDraft } from '../levelset/keep-draft.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { type Heap, type HeapRecord, offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { ON_DOMAIN, ON_FREE } from './kernels/constants.ts';
import { levelSetRecord } from './scene-record.ts';
import type { Scene } from './scene.ts';
import type { TetMesh } from './tet-mesh.ts';

/** See kernels/adapt/true-surface.ts. */
export interface TrueSurface {
  scene: Scene;
  levelSet: LevelSet;
  labels: Int32Array;
  bulges?: Float64Array;
}

export const surfaceRecord = (
  heap: Heap,
  { scene, levelSet, labels, bulges }: TrueSurface,
): HeapRecord<'TrueSurface'> =>
  heap.record('TrueSurface', {
    scene: scene.record,
    levelSet: levelSetRecord(heap, levelSet),
    labels: heap.copy(labels),
    bulges: bulges ? heap.copy(bulges) : null,
  });

/** The signed distance of each point to the level set, or NaN where a kept or start body is nearer. */
function gapsTo(pool: Pool, surface: TrueSurface, points: Float64Array): Float64Array {
  const { heap } = pool;
  return heap.scope(() => {
    const out = heap.doubles(points.length / 3);
    pool.kernel('measureGaps', out.length, 1024, {
      surface: surfaceRecord(heap, surface),
      points: heap.lend(points),
      out,
    });
    return offHeap(out);
  });
}

/** A point that is so deep in the level set is not on its surface. */
const DEEP = 0.15;

/** 1 for each boundary triangle that stands for the domain's surface, although it may cut across an edge of that. */
export function trianglesOfDomain(
  pool: Pool,
  surface: TrueSurface,
  { positions, boundary, flags }: TetMesh,
): Uint8Array {
  const count = boundary.length / 3;
  const centres = Array.from({ length: count }, (_, t) =>
    centroidOf(cornersOf({ positions, triangles: boundary }, t)),
  );
  const gaps = gapsTo(pool, surface, Float64Array.from(centres.flat()));
  return new Uint8Array(count).map((_, t) => {
    const own = pointAt(boundary, t).map((vertex) => flags[vertex]);
    return +(own.every((on) => on & ON_DOMAIN) && (gaps[t] < -DEEP || own.some((on) => !(on & ON_FREE))));
  });
}

/** Curvature flow in cells², which takes 95% off a ripple of two cells. A ripple of 1% of a cell would add 6% to the stress. */
const FLOW = 0.2;
/** The surface is brought back this often, by its mean gap within a Gaussian of that width. */
const [ROUNDS, WIDTH] = [2, 0.8];
/** A triangle that is farther from the level set closes something that the mesh has left out. */
const MOST_GAP = 0.6;

/** The same surface without the ripples of its level set. In every place it encloses the volume of the mesh's flat triangles. */
export function faired(
  pool: Pool,
  rough: TrueSurface,
  { positions, boundary, flags }: TetMesh,
  draft?: Draft,
): TrueSurface {
  const { heap } = pool;
  const { scene } = rough;
  const [centres, areas]: number[][] = [[], []];
  for (let t = 0; t < boundary.length / 3; t++) {
    if (!boundary.subarray(3 * t, 3 * t + 3).some((vertex) => flags[vertex] === ON_FREE)) continue;
    const corners = cornersOf({ positions, triangles: boundary }, t);
    // The mean of a quadratic over a triangle is a quarter of that at its corners and three quarters of that at its centre.
    centres.push(...centroidOf(corners), ...corners.flat());
    areas.push(...[9, 1, 1, 1].map((share) => (share * areaOf(corners)) / 12));
  }
  if (!areas.length) return rough;
  return heap.scope(() => {
    const band = new Band(pool, scene, rough.levelSet);
    const [field, domain] = [rough.levelSet, scene.domain.distance].map((one) => band.unpack(one));
    const [points, values] = [heap.copy(Float64Array.from(centres)), heap.singles(4 * areas.length).fill(0)];
    const surface = (): TrueSurface => ({
      ...rough,
      levelSet: heap.scope(() => band.commit(field, domain, 0)),
    });
    band.smooth(field, FLOW, 0);
    for (let round = 0; round < ROUNDS; round++) {
      gapsTo(pool, surface(), points).forEach((gap, n) =>
        values.set(Math.abs(gap) < MOST_GAP ? [gap * areas[n], areas[n]] : [0, 0], 4 * n),
      );
      heap.scope(() => band.subtract(field, band.spread(band.gridOf(points, values), WIDTH)[0]));
    }
    if (draft) keepDraft(scene, draft, band.unpack(rough.levelSet), field);
    return surface();
  });
}
