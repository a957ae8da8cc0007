/** Stresses and sensitivities at the nodes, from the displacements. */
import { GAUSS_FAR, GAUSS_NEAR, GAUSS_DERIVATIVES } from '../mesh/shape-functions.ts';
import { Arena } from '../runtime/arena.ts';
import { type Doubles, offHeap, type Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Assembly } from './assembly.ts';
import { type Lame, topologicalGradient } from './elasticity.ts';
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

const factorsOf = (lame: Lame): Lame & { byEnergy: number; byTrace: number } => ({
  ...lame,
  byEnergy: topologicalGradient(lame, 1, 0),
  byTrace: topologicalGradient(lame, 0, 1),
});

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
  const [means] = pool.overlap(
    () => arena.copy(fields.means),
    () => pool.kernel('stressesOfMeans', stars.rows, 4096, { ...factorsOf(lame), ...fields }),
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
  const [stresses, vonMises, energies, gradients] = [6, 1, 1, 1].map((width) =>
    heap.singles(width * stars.rows),
  );
  const gauss = heap.singles(24 * elements.rows);
  const [derivatives, work] = [heap.copy(GAUSS_DERIVATIVES), heap.doubles(64 * pool.threads)];
  const inputs = { positions, elements: elements.columns, displacement, derivatives, work };
  pool.kernel('quadraticStresses', elements.rows, 1024, { ...inputs, ...lame, out: gauss });
  const mesh = { elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
  const corners = heap.doubles(gauss.length);
  pool.kernel('toCorners', elements.rows, 2048, { gauss, near: GAUSS_NEAR, far: GAUSS_FAR, corners });
  pool.kernel('averageQuadratic', stars.rows, 2048, { ...mesh, corners, stresses, vonMises });
  const fields = { stresses, vonMises, energies, gradients };
  pool.kernel('energiesOfStresses', stars.rows, 8192, { ...factorsOf(lame), ...fields });
  const [stress, mises, energy, gradient] = Object.values(fields).map((field) => offHeap(field));
  return {
    stress,
    vonMises: mises,
    energy,
    topologicalGradient: gradient,
    error: estimateError(pool, assembly, { corners, stresses, scratch: gauss }),
  };
}
