/** Stresses and sensitivities at the nodes, from the displacements. */
import { GAUSS_FAR, GAUSS_NEAR, GAUSS_DERIVATIVES, TET_EDGES } from '../mesh/shape-functions.ts';
import { Arena } from '../runtime/arena.ts';
import type { Doubles, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Assembly } from './assembly.ts';
import { topologicalGradient, vonMises } from './elasticity.ts';
import { estimateError, type StressError } from './stress-error.ts';

export interface NodalStresses {
  stress: Float32Array;
  vonMises: Float32Array;
  /** σ:ε, which is what a mm³ of material at the surface saves in compliance. */
  energy: Float32Array;
  topologicalGradient: Float32Array;
  /** Linear elements only. Twelve a node: ∂u/∂x, ∂u/∂y, ∂u/∂z, then ε:ε, (tr ε)² and the node's share of volume. */
  means?: Float32Array;
  /** Quadratic elements only. */
  error?: StressError;
}

export function recoverStresses(
  pool: Pool,
  assembly: Assembly,
  displacement: Float64Array,
  arena = new Arena(),
): NodalStresses {
  return pool.heap.scope(() => {
    const onHeap = pool.heap.copy(displacement);
    return assembly.linear ? quadratic(pool, assembly, onHeap) : linear(pool, assembly, onHeap, arena);
  });
}

/** Means over the elements round each node, weighted by volume. Energy is averaged itself, not taken from mean stress. */
function linear(
  pool: Pool,
  { positions, elements, stars, lame }: Assembly,
  displacement: Doubles,
  arena: Arena,
): NodalStresses {
  const records = pool.heap.singles(12 * elements.rows);
  const nodal = (width: number): Singles => pool.heap.singles(width * stars.rows);
  const [stresses, vonMises, energies, gradients] = [6, 1, 1, 1].map(nodal);
  const fields = { means: nodal(12), stresses, vonMises, energies, gradients };
  const mesh = { positions, elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
  pool.kernel('linearGradients', elements.rows, 4096, { ...mesh, displacement, out: records });
  pool.kernel('averageAtNodes', stars.rows, 2048, { ...mesh, records, out: fields.means });
  const factors = { byEnergy: topologicalGradient(lame, 1, 0), byTrace: topologicalGradient(lame, 0, 1) };
  const [means] = pool.overlap(
    () => arena.copy(fields.means),
    () => pool.kernel('stressesOfMeans', stars.rows, 4096, { ...lame, ...factors, ...fields }),
  );
  const [stress, mises, energy, gradient] = [stresses, vonMises, energies, gradients].map((field) =>
    arena.copy(field),
  );
  return { stress, vonMises: mises, energy, topologicalGradient: gradient, means };
}

/** Each element's stress is extrapolated from its Gauss points to its nodes, and the nodes take the mean. */
function quadratic(pool: Pool, assembly: Assembly, displacement: Doubles): NodalStresses {
  const { positions, elements, stars, lame } = assembly;
  const { heap } = pool;
  const { lambda, mu } = lame;
  const [stress, mises, energy, gradient] = [6, 1, 1, 1].map((width) => new Float32Array(width * stars.rows));
  const gauss = heap.singles(24 * elements.rows);
  const [derivatives, work] = [heap.copy(GAUSS_DERIVATIVES), heap.doubles(32 * pool.threads)];
  const inputs = { positions, elements: elements.columns, displacement, derivatives, work };
  pool.kernel('quadraticStresses', elements.rows, 1024, { ...inputs, ...lame, out: gauss });
  const corner = new Float64Array(4);
  const ends = TET_EDGES.flat();
  for (let e = 0; e < elements.rows; e++) {
    for (let k = 0; k < 6; k++) {
      const g = 24 * e + k;
      const common = GAUSS_FAR * (gauss[g] + gauss[g + 6] + gauss[g + 12] + gauss[g + 18]);
      // From here on, `gauss` has the stresses at the corners.
      for (let n = 0; n < 4; n++)
        gauss[g + 6 * n] = corner[n] = (gauss[g + 6 * n] - common) / (GAUSS_NEAR - GAUSS_FAR);
      for (let n = 0; n < 10; n++) {
        stress[6 * elements.columns[10 * e + n] + k] +=
          n < 4 ? corner[n] : (corner[ends[2 * n - 8]] + corner[ends[2 * n - 7]]) / 2;
      }
    }
  }
  const bulk = 3 * lambda + 2 * mu;
  for (let node = 0; node < stars.rows; node++) {
    for (let k = 0; k < 6; k++) stress[6 * node + k] /= stars.starts[node + 1] - stars.starts[node];
    const trace = (stress[6 * node] + stress[6 * node + 1] + stress[6 * node + 2]) / bulk;
    mises[node] = vonMises(stress, 6 * node);
    energy[node] = mises[node] ** 2 / (3 * mu) + (bulk * trace * trace) / 3;
    gradient[node] = topologicalGradient(lame, energy[node], trace * trace);
  }
  return {
    stress,
    vonMises: mises,
    energy,
    topologicalGradient: gradient,
    error: estimateError(assembly, gauss, stress),
  };
}
