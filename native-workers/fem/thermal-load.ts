/** Strains that the material would take without stress. */
import type { PartMesh } from '../records.ts';
import { lameOf } from './elasticity.ts';
import { forEachGaussPoint } from './element-gradients.ts';

/** 3K: the pressure for each unit of linear eigenstrain that is wholly restrained. */
export function restrainedModulus({ material }: PartMesh): number {
  const { lambda, mu } = lameOf(material);
  return 3 * lambda + 2 * mu;
}

/** The nodal forces ∫ 3K ε* ∇N of an eigenstrain that is given at the corner nodes. */
export function eigenstrainForces(mesh: PartMesh, eigenstrain: Float64Array): Float64Array {
  const { elements } = mesh;
  const modulus = restrainedModulus(mesh);
  const forces = new Float64Array(mesh.positions.length);
  forEachGaussPoint(mesh, (first, gradients, volume, shares) => {
    let push = 0;
    for (let n = 0; n < 4; n++) push += modulus * volume * shares[n] * eigenstrain[elements[first + n]];
    for (let n = 0; 3 * n < gradients.length; n++)
      for (let k = 0; k < 3; k++) forces[3 * elements[first + n] + k] += push * gradients[3 * n + k];
  });
  return forces;
}

/** Below this share of the energy of its growth, a part has grown freely, and its stresses are the solver's noise. */
const UNSTRAINED = 1e-9;

export interface Deformation {
  displacement: Float64Array;
  compliance: number;
}

/** Even growth of a mesh, which its elements follow exactly. */
export class Expansion {
  /** Both for a strain of 1: the displacement, and the forces K·u that would make it. */
  private readonly growth: Float64Array;
  private readonly forces: Float64Array;

  constructor(mesh: PartMesh) {
    this.growth = mesh.positions.map((x, i) => x - mesh.positions[i % 3]);
    this.forces = eigenstrainForces(mesh, new Float64Array(mesh.positions.length / 3).fill(1));
  }

  withForces(others: Float64Array, strain: number): Float64Array {
    return strain ? others.map((force, i) => force + strain * this.forces[i]) : others;
  }

  /** What is left of a solution without the growth. Its compliance is twice the elastic energy. */
  elasticPart(whole: Deformation, strain: number): Deformation {
    if (!strain) return whole;
    const displacement = whole.displacement.map((u, i) => u - strain * this.growth[i]);
    const work = (vector: Float64Array): number =>
      vector.reduce((sum, x, i) => sum + strain * x * this.forces[i], 0);
    const free = strain * work(this.growth);
    const compliance = whole.compliance - 2 * work(whole.displacement) + free;
    return compliance > UNSTRAINED * free
      ? { displacement, compliance }
      : { displacement: displacement.fill(0), compliance: 0 };
  }
}
