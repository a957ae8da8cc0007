import { loadSensitivity } from '../fem/loads/load.ts';
import type { Problem } from '../problem/problem.ts';
import type { SpeedMemory } from './speed-memory.ts';
import type { Evaluation } from './evaluation.ts';

/**
 * What material is worth at each node: the share by which the objective changes for a share of the part's volume.
 * So the mean is near 1, whatever the units, the size and the loads.
 */
export interface Sensitivity {
  /** For material added at the surface. */
  energy: Float32Array;
  /** For material taken out as a small hole. */
  gradient: Float32Array;
  /** Each node's share of the volume, in cells³. */
  volumes: Float32Array;
  /** Averages a noisy `energy` over the steps. */
  memory?: SpeedMemory;
}

/**
 * Material that is a burden would go at any price, and all at once. This keeps the order of the values and those
 * near the mean, but leaves everything some worth, so that the price still sets the volume.
 */
const positive = (worth: number): number => (worth + Math.sqrt(worth * worth + 0.04)) / 2;

/** Of the weighted sum of the compliances. */
export function complianceSensitivity(problem: Problem, { design, solved }: Evaluation): Sensitivity {
  const nodes = design.tets.flags.length;
  const [energy, gradient] = [0, 1].map(() => new Float32Array(nodes));
  solved.cases.forEach((one, c) => {
    const { weight } = problem.loadCases[c];
    const share = (weight * design.volume) / solved.compliance;
    addScaled(energy, share, one.energy);
    addScaled(gradient, share, one.topologicalGradient);
    // Material also brings its own weight.
    const density = loadSensitivity(problem.loadCases[c], design.mesh, one.displacement);
    if (!density) return;
    const work = new Float32Array(density);
    addScaled(energy, -2 * share, work);
    addScaled(gradient, -2 * share, work);
  });
  if (problem.loadCases.some(({ loads }) => loads.some((load) => load.addSensitivity))) {
    for (const worth of [energy, gradient]) worth.forEach((value, n) => (worth[n] = positive(value)));
  }
  const { means = new Float32Array() } = solved.cases[0];
  return { energy, gradient, volumes: volumesOf(means, problem.lattice.size ** 3) };
}

function addScaled(sums: Float32Array, factor: number, values: Float32Array): void {
  for (let n = 0; n < sums.length; n++) sums[n] += factor * values[n];
}

function volumesOf(means: Float32Array, cell: number): Float32Array {
  const volumes = new Float32Array(means.length / 12);
  for (let n = 0; n < volumes.length; n++) volumes[n] = means[12 * n + 11] / cell;
  return volumes;
}
