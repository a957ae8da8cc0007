/** From the goal's responses to the sensitivity that moves the surface. */
import type { Problem } from '../problem/problem.ts';
import type { Goal } from '../responses/goal.ts';
import {
  addScaled,
  type Evaluation,
  type Limit,
  nodalVolumes,
  type Sensitivity,
} from '../responses/response.ts';
import { sensitivityOf } from '../responses/sensitivity.ts';
import type { Heap, Singles } from '../runtime/heap.ts';

export interface Speed extends Sensitivity {
  /** Each node's share of the volume, in cells³. */
  volumes: Float32Array;
  memory?: SpeedMemory;
}

/** Within about this of zero, `positive` bends. */
const BEND = 0.2;
/**
 * Material that is only a burden would go at any multiplier, and all at once. This keeps the order of the values and
 * those near the mean, but makes them all positive, so that the multiplier still sets the volume.
 */
const positive = (value: number): number => (value + Math.sqrt(value * value + BEND * BEND)) / 2;

/** `weights` are those of the goal's base and then of each limit. */
export function speedOf(
  problem: Problem,
  evaluation: Evaluation,
  { base, isOfFrequency, limits }: Goal,
  weights: number[],
): Speed {
  const volumes = nodalVolumes(evaluation, problem.lattice.size ** 3);
  const stiffness = sensitivityOf(problem, evaluation, [[base, 1]]);
  if (
    isOfFrequency ||
    evaluation.solved.cases.some(({ bodyForce }, c) => bodyForce || problem.loadCases[c].thermalStrain)
  )
    for (const values of Object.values(stiffness)) values.set(values.map(positive));
  const terms = limits
    .map((limit, i): [Limit, number] => [limit, weights[i + 1]])
    .filter(([, weight]) => weight);
  if (!terms.length) return { ...stiffness, volumes };

  const { shape, topological } = sensitivityOf(problem, evaluation, terms);
  addScaled(shape, weights[0], stiffness.shape);
  addScaled(topological, weights[0], stiffness.topological);
  for (const [limit] of terms) limit.steer?.(evaluation, shape, stiffness.shape);
  // A hole raises the stress round itself, which the gradient leaves out. So no hole counts as a relief.
  return {
    shape,
    topological: topological.map((value, n) => Math.max(value, stiffness.topological[n])),
    volumes,
  };
}

/** The weight of the past against the present. It averages over about three steps. */
const KEPT = 0.7;

/**
 * Running means of the shape sensitivity and of its magnitude, on the grid of `depositOnGrid`. The speed is their
 * ratio, so the surface hardly moves where the sensitivity changes sign from step to step or from node to node.
 */
export class SpeedMemory {
  /** For each cell corner: sensitivity times area, its magnitude, and area. */
  sums: Float32Array | undefined;

  constructor(sums?: Float32Array) {
    this.sums = sums?.slice();
  }

  /** Replaces the grid's sensitivity by its running mean, and gives a like grid of magnitudes on the heap. */
  blend(grid: Float32Array, heap: Heap): Singles {
    const sums = (this.sums ??= new Float32Array((3 * grid.length) / 4));
    const magnitudes = heap.singles(grid.length).fill(0);
    for (let i = 0, s = 0; i < grid.length; i += 4, s += 3) {
      magnitudes[i] = sums[s + 1] = KEPT * sums[s + 1] + Math.abs(grid[i]);
      grid[i] = sums[s] = KEPT * sums[s] + grid[i];
      magnitudes[i + 1] = grid[i + 1] = sums[s + 2] = KEPT * sums[s + 2] + grid[i + 1];
    }
    return magnitudes;
  }
}
