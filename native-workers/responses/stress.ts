import { type LimitField, strengthField, totalStress } from '../analysis/limits.ts';
import type { Solved } from '../analysis/solve.ts';
import type { ResidualStress } from '../casting/residual-stress.ts';
import { mohrWeights, principalStress } from '../fem/elasticity.ts';
import type { MeshedPart } from '../problem/problem.ts';
import type { Calibration } from './calibration.ts';
import { type AddSlope, NodalLimit } from './nodal-limit.ts';
import { notchesOf } from './notches.ts';
import type { Evaluation, Partials } from './response.ts';

/** As a share of the stress: a principal one is shifted outwards by this, so that equal ones share the slope. */
const SHIFT = 1e-4;

/** `goal.safetyFactor`: the von Mises or modified Mohr stress, residual stress included. */
export class StressLimit extends NodalLimit {
  readonly name = 'stress';
  readonly local = true;
  /** Linear elements miss about 15% of a peak on an optimized surface. */
  calibration: Calibration = { base: 1.15, spots: [] };
  /** Higher powers follow the noise of the mesh. */
  protected readonly powers: [number, number] = [6, 8];

  field(part: MeshedPart, solved: Solved, residual?: ResidualStress): LimitField {
    const strength = strengthField(this.problem, part, solved, residual) as LimitField;
    return { ...strength, allowed: strength.allowed / this.bound };
  }

  steer(evaluation: Evaluation, shape: Float32Array, ofCompliance: Float32Array): void {
    notchesOf(this.problem).relieve(shape, evaluation.design.tets);
    // Where stress is not limited, nothing else would keep the part from necking.
    this.estimate(evaluation).linear.exempt.forEach((exempt, n) => {
      if (exempt) shape[n] = Math.max(shape[n], ofCompliance[n]);
    });
  }

  protected slopeIn(
    { design, solved, residual }: Evaluation,
    loadCase: number,
    partials: Partials,
  ): AddSlope {
    const stress = totalStress(solved.cases[loadCase], residual);
    const add = design.mesh.material.brittle ? addBrittleSlope : addVonMisesSlope;
    return (node, value, scale) => add(stress, 6 * node, value, scale, partials.stress[loadCase]);
  }
}

/** ∂σᵥ/∂σ = 3 dev σ / 2σᵥ. */
function addVonMisesSlope(
  s: Float32Array,
  at: number,
  value: number,
  scale: number,
  out: Float32Array,
): void {
  const mean = (s[at] + s[at + 1] + s[at + 2]) / 3;
  for (let k = 0; k < 6; k++) out[at + k] += (1.5 * scale * (s[at + k] - (k < 3 ? mean : 0))) / value;
}

function addBrittleSlope(s: Float32Array, at: number, value: number, scale: number, out: Float32Array): void {
  const [greatest, least] = [principalStress(s, at, 0), principalStress(s, at, 1)];
  const weights = mohrWeights(greatest, least);
  if (weights[0]) addPrincipalSlope(s, at, greatest + SHIFT * value, scale * weights[0], out);
  if (weights[1]) addPrincipalSlope(s, at, least - SHIFT * value, scale * weights[1], out);
}

/** The slope of a principal stress σᵢ is the projector on its direction: the adjugate of σ − σᵢI over its trace. */
function addPrincipalSlope(
  s: Float32Array,
  at: number,
  shift: number,
  scale: number,
  out: Float32Array,
): void {
  const [x, y, z] = [s[at] - shift, s[at + 1] - shift, s[at + 2] - shift];
  const [xy, yz, zx] = [s[at + 3], s[at + 4], s[at + 5]];
  const adjugate = [
    y * z - yz * yz,
    z * x - zx * zx,
    x * y - xy * xy,
    yz * zx - xy * z,
    zx * xy - yz * x,
    xy * yz - zx * y,
  ];
  const factor = scale / (adjugate[0] + adjugate[1] + adjugate[2]);
  for (let k = 0; k < 6; k++) out[at + k] += factor * adjugate[k];
}
