/**
 * Stress is singular in a sharp inner corner of the design space. Material at the corner's root would relieve it,
 * but has no room there. Unless that wish is dropped, it masks the gain from cutting the flanks back into a round.
 */
import { dot, pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import { interpolate, type LevelSet } from '../levelset/level-set.ts';
import type { Scene } from '../mesh/scene.ts';
import type { TetMesh } from '../mesh/tet-mesh.ts';
import { type Problem, stressedCell } from '../problem/problem.ts';

/** An inner edge is a notch if its faces turn by more than 30°. */
const HALF_TURN = Math.sin(Math.PI / 12);
/** Within REACH of a notch, a stressed surface keeps CLEARANCE from the design space's wall. */
const [REACH, CLEARANCE] = [3.5, 0.8];
/** In sensitivity, whose mean is 1: from where a place is stressed, and how fast its bound rises with each cell of room. */
const [STRESSED, SLOPE] = [2, 15];

const known = new WeakMap<Problem, Notches>();

export function notchesOf(problem: Problem): Notches {
  return known.getOrInsertComputed(problem, () => new Notches(problem.scene, stressedCell(problem)));
}

export class Notches {
  private readonly edges: TreeQuery;
  private readonly domain: LevelSet;
  private readonly unit: number;

  /** Its lengths are in `unit` cells. */
  constructor({ creases: { points, curves, frames }, domain }: Scene, unit: number) {
    const segments: number[] = [];
    for (const { first, last, onDomain } of curves) {
      for (let s = first; onDomain && s < last; s++)
        if (dot(pointAt(frames, 3 * s), pointAt(frames, 3 * s + 1)) < -HALF_TURN)
          segments.push(s, s + 1, s + 1);
    }
    this.edges = new TreeQuery(buildTriangleTree(points, segments));
    this.domain = domain.distance;
    this.unit = unit;
  }

  /** From 0 in the round that keeps the surface off a notch, smoothly to 1 beyond its reach. */
  clearOf(point: Vec3): number {
    const way = this.edges.closest(...point, (CLEARANCE + REACH) * this.unit) / this.unit;
    const share = Math.max(0, (way - CLEARANCE) / REACH);
    return share * share * (3 - 2 * share);
  }

  /** Lowers the sensitivity of the surface where it presses into a notch. */
  relieve(shape: Float32Array, { positions, flags }: TetMesh): void {
    const reach = REACH * this.unit;
    for (let n = 0; n < flags.length; n++) {
      if (!flags[n] || shape[n] < STRESSED) continue;
      const point = pointAt(positions, n);
      if (this.edges.closest(...point, reach) < reach)
        shape[n] = Math.min(shape[n], -SLOPE * (interpolate(this.domain, ...point) / this.unit + CLEARANCE));
    }
  }
}
