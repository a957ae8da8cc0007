/**
 * How the μ of a mode on linear elements changes as nodes move: d ln μ = d(φ·B·φ)/μ − d(φ·K·φ), with φ·K·φ = 1. An
 * element's part is a tensor E, which the gradient of the motion is contracted with.
 */
import type { Mode } from '../analysis/modes/modes.ts';
import { lameOf, topologicalGradient } from '../fem/elasticity.ts';
import { forEachGaussPoint } from '../fem/element-gradients.ts';
import { TONNES } from '../fem/scalar-matrices.ts';
import type { PartMesh } from '../records.ts';
import type { Derivatives } from './adjoint.ts';

/** The stress under a buckling mode, and where its derivative by that stress is added. Both have six values a node. */
export interface Prestress {
  stress: Float32Array;
  byStress: Float32Array;
}

/** The places of a tensor's nine components among its six. */
const PLACES = [0, 3, 5, 3, 1, 4, 5, 4, 2];

/** Adds `weight` times them. Without a `prestress` the mode is one of vibration. `volumes` are the nodes' shares. */
export function addModeDerivatives(
  mesh: PartMesh,
  volumes: Float32Array,
  { value, vector }: Mode,
  weight: number,
  sums: Derivatives,
  prestress?: Prestress,
): void {
  const { elements, material } = mesh;
  const lame = lameOf(material);
  const density = (1e-9 * TONNES * material.density) / value;
  // ∂φᵢ/∂xⱼ, the stress that resists it, the prestress over μ, and E. All are by rows.
  const [d, resisting, pre, e] = [0, 1, 2, 3].map(() => new Float64Array(9));
  forEachGaussPoint(mesh, (first, g, volume) => {
    let moved = 0;
    d.fill(0);
    pre.fill(0);
    for (let n = 0; n < 4; n++) {
      const node = elements[first + n];
      for (let i = 0; i < 3; i++) {
        const x = vector[3 * node + i];
        moved += (x * x) / 4;
        for (let j = 0; j < 3; j++) d[3 * i + j] += x * g[3 * n + j];
      }
      for (let k = 0; prestress && k < 9; k++) pre[k] += prestress.stress[6 * node + PLACES[k]] / (4 * value);
    }
    const swelling = d[0] + d[4] + d[8];
    let [energy, driving] = [0, prestress ? 0 : density * moved];
    for (let i = 0; i < 3; i++) {
      for (let j = 0; j < 3; j++) {
        const own = lame.mu * (d[3 * i + j] + d[3 * j + i]) + (i === j ? lame.lambda * swelling : 0);
        const softening = d[3 * i] * pre[j] + d[3 * i + 1] * pre[3 + j] + d[3 * i + 2] * pre[6 + j];
        energy += own * d[3 * i + j];
        driving -= softening * d[3 * i + j];
        resisting[3 * i + j] = own + softening;
      }
    }
    for (let k = 0; k < 3; k++)
      for (let j = 0; j < 3; j++)
        e[3 * k + j] =
          2 * (d[k] * resisting[j] + d[3 + k] * resisting[3 + j] + d[6 + k] * resisting[6 + j]) +
          (j === k ? driving - energy : 0);
    const [share, hole] = [weight * volume, topologicalGradient(lame, energy, swelling ** 2)];
    for (let n = 0; n < 4; n++) {
      const node = elements[first + n];
      for (let k = 0; k < 3; k++)
        sums.position[3 * node + k] +=
          share * (e[3 * k] * g[3 * n] + e[3 * k + 1] * g[3 * n + 1] + e[3 * k + 2] * g[3 * n + 2]);
      sums.surface[node] += (share * (energy - driving)) / (4 * volumes[node]);
      sums.hole[node] += (share * (hole - driving)) / (4 * volumes[node]);
      for (let k = 0; prestress && k < 6; k++) {
        const [i, j] = [k % 3, k < 3 ? k : (k + 1) % 3];
        prestress.byStress[6 * node + k] -=
          (share * (d[i] * d[j] + d[3 + i] * d[3 + j] + d[6 + i] * d[6 + j])) / (4 * value);
      }
    }
  });
}
