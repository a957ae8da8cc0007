import type { LimitUse } from '../../src-shared/results.ts';
import type { DisplacementBound } from '../../src-shared/study.ts';
import { add, distance, dot, length, normalize, pointAt, scale, type Vec3 } from '../../src-shared/vector.ts';
import { type LimitField, useOf } from '../analysis/limits.ts';
import type { Solved } from '../analysis/solve.ts';
import { areasUnder } from '../fem/loads/traction.ts';
import type { MeshedPart, Problem } from '../problem/problem.ts';
import type { Calibration } from './calibration.ts';
import { STEEPNESS } from './nodal-limit.ts';
import type { Evaluation, Limit, SensitivitySum } from './response.ts';

/** Of the norm over the load cases. */
const POWER = 40;

/** An entry of `goal.displacements`: the mean displacement of a patch, or its part along a direction either way. */
export class PatchDisplacementLimit implements Limit {
  readonly name = 'displacement';
  readonly key: string;
  readonly local = false;
  sharpness = 0;
  /** Linear elements are about 3% too stiff. */
  calibration: Calibration = { base: 1.03, spots: [] };
  emphasis: undefined;
  private readonly problem: Problem;
  private readonly bound: DisplacementBound;

  /** `place` is the entry's in its list. */
  constructor(problem: Problem, bound: DisplacementBound, place: number) {
    this.problem = problem;
    this.bound = bound;
    this.key = `displacement ${place}`;
  }

  /** All of it is at the node nearest to the patch's centre. */
  field(part: MeshedPart, solved: Solved): LimitField {
    const { positions } = part.mesh;
    const shares = this.sharesOn(part);
    const centre = meanOf(shares, positions);
    const gap = (node: number): number => distance(pointAt(positions, node), centre);
    const [middle] = shares.reduce((best, one) => (gap(one[0]) < gap(best[0]) ? one : best));
    const exempt = new Uint8Array(positions.length / 3);
    const values = this.means(shares, solved).map((mean) =>
      new Float32Array(exempt.length).fill(length(mean), middle, middle + 1),
    );
    return { limit: this.name, allowed: this.bound.max, values, exempt, patch: this.bound.patch };
  }

  use({ design, solved }: Evaluation): LimitUse {
    const linear = useOf(this.problem, design, this.field(design, solved));
    return {
      ...linear,
      use: this.calibration.base * linear.use,
      value: this.calibration.base * linear.value,
    };
  }

  calibrate(evaluation: Evaluation, verified: { use: LimitUse }): void {
    this.calibration = {
      base: (this.calibration.base * verified.use.use) / this.use(evaluation).use || 1,
      spots: [],
    };
  }

  pressure(evaluation: Evaluation, aim: number): number {
    return (this.use(evaluation).use / aim) ** STEEPNESS;
  }

  value({ design, solved }: Evaluation): number {
    return normOf(this.means(this.sharesOn(design), solved).map(length)) || 1;
  }

  addSensitivity(evaluation: Evaluation, weight: number, sums: SensitivitySum): void {
    const [shares, norm] = [this.sharesOn(evaluation.design), this.value(evaluation)];
    this.means(shares, evaluation.solved).forEach((mean, c) => {
      const slope = scale(mean, (weight * (length(mean) / norm) ** (POWER - 2)) / norm ** 2);
      const partials = sums.partials().displacement[c];
      for (const [node, share] of shares)
        for (let k = 0; k < 3; k++) partials[3 * node + k] += share * slope[k];
    });
  }

  private sharesOn(part: MeshedPart): [number, number][] {
    const areas = [...areasUnder(part, this.bound.patch)];
    const total = areas.reduce((sum, [, area]) => sum + area, 0);
    return areas.map(([node, area]) => [node, area / total]);
  }

  /** For each load case what is limited of it, as a vector. */
  private means(shares: [number, number][], { cases }: Solved): Vec3[] {
    const { direction, loadCase } = this.bound;
    const along = direction && normalize(direction);
    return cases.map(({ name, displacement }) => {
      if (loadCase !== undefined && name !== loadCase) return [0, 0, 0];
      const mean = meanOf(shares, displacement);
      return along ? scale(along, dot(along, mean)) : mean;
    });
  }
}

const meanOf = (shares: [number, number][], vectors: Float64Array): Vec3 =>
  shares.reduce((sum, [node, share]) => add(sum, scale(pointAt(vectors, node), share)), [0, 0, 0] as Vec3);

function normOf(values: number[]): number {
  const most = Math.max(...values);
  return most * values.reduce((sum, value) => sum + (value / most) ** POWER, 0) ** (1 / POWER);
}
