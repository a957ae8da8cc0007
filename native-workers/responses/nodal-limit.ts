import type { LimitUse } from '../../src-shared/results.ts';
import { pointAt } from '../../src-shared/vector.ts';
import { type LimitField, useOf } from '../analysis/limits.ts';
import type { Solved } from '../analysis/solve.ts';
import type { ResidualStress } from '../casting/residual-stress.ts';
import { ON_DOMAIN } from '../mesh/kernels/constants.ts';
import { type MeshedPart, type Problem, stressedCell } from '../problem/problem.ts';
import { calibrate, type Calibration, factorsAt, type Sampled } from './calibration.ts';
import type { Emphasis } from './emphasis.ts';
import { wayToFreeSurface } from './free-surface.ts';
import { notchesOf } from './notches.ts';
import { type Evaluation, type Limit, nodalVolumes, type Partials, type SensitivitySum } from './response.ts';

/** A node this far below the peak, to the power of the norm, adds nothing. */
const NEGLIGIBLE = 1e-9;

/** The pressure of a limit that is not local grows as this power of its use. */
export const STEEPNESS = 6;
/** The peak of a well-shaped member is about this many times its mean. */
const PEAK_OVER_MEAN = 1.25;

/**
 * A peak on a CAD face, this `way` in cells from the free surface, is kept lower by that `margin`, and so is one in the
 * round at a notch. No pad could mend either at the end, and refinement mostly raises them.
 */
const REMOTE = { way: 2.5, margin: 0.1 };

/** Adds `scale` times the derivative of a node's `value` to the partials of one load case. */
export type AddSlope = (node: number, value: number, scale: number) => void;

interface Estimate {
  calibration: Calibration;
  linear: LimitField;
  /** The linear values times the calibration's factors. */
  values: Float32Array[];
  use: LimitUse;
  /** Of the nodes in the norm, once they are asked for. */
  weights?: Float32Array;
}

/** A limit on the highest value at any node, in any load case. Its value is a p-norm over the volume. */
export abstract class NodalLimit implements Limit {
  abstract readonly name: LimitUse['limit'];
  abstract readonly local: boolean;
  abstract calibration: Calibration;
  sharpness = 0;
  emphasis: Emphasis | undefined;
  /** Of the norm, at a sharpness of 0 and of 1. */
  protected abstract readonly powers: [number, number];
  protected readonly problem: Problem;
  /** The study's number for it. */
  protected readonly bound: number;
  private readonly estimates = new WeakMap<Evaluation, Estimate>();

  constructor(problem: Problem, bound: number) {
    this.problem = problem;
    this.bound = bound;
  }

  get key(): string {
    return this.name;
  }

  abstract field(part: MeshedPart, solved: Solved, residual?: ResidualStress): LimitField;

  protected abstract slopeIn(evaluation: Evaluation, loadCase: number, partials: Partials): AddSlope;

  use(evaluation: Evaluation): LimitUse {
    return this.estimate(evaluation).use;
  }

  calibrate(evaluation: Evaluation, verified: Sampled & { use: LimitUse }): void {
    const field = this.estimate(evaluation).linear;
    const linear = { field, positions: evaluation.design.skin.positions };
    this.calibration = this.local
      ? calibrate(linear, verified)
      : {
          base: verified.use.use / useOf(this.problem, evaluation.design, field).use || 1,
          spots: [],
        };
  }

  emphasize(evaluation: Evaluation, aim: number): void {
    const estimate = this.estimate(evaluation);
    const { values, linear } = estimate;
    const { skin } = evaluation.design;
    const wayOut = wayToFreeSurface(skin);
    const notches = notchesOf(this.problem);
    const marginAt = (n: number): number => {
      if (!skin.flags[n]) return 1;
      const point = pointAt(skin.positions, n);
      const remote = skin.flags[n] & ON_DOMAIN && wayOut(point, REMOTE.way) - (REMOTE.way - 1);
      return 1 + REMOTE.margin * Math.max(remote, 1 - notches.clearOf(point));
    };
    const uses = values
      .reduce((worst, one) => worst.map((value, n) => Math.max(value, one[n])))
      .map((value, n) => (linear.exempt[n] ? 0 : (marginAt(n) * value) / linear.allowed / aim));
    this.emphasis?.follow(skin.positions, uses, stressedCell(this.problem));
    delete estimate.weights;
  }

  pressure(evaluation: Evaluation, aim: number): number {
    const share = this.use(evaluation).use / aim;
    if (!this.local) return share ** STEEPNESS;
    return (
      (PEAK_OVER_MEAN * share) ** this.power *
      (this.sumPowers(evaluation, nodalVolumes(evaluation)) / evaluation.design.volume)
    );
  }

  value(evaluation: Evaluation): number {
    const sum = this.sumPowers(evaluation, nodalVolumes(evaluation));
    return sum ? this.use(evaluation).use * sum ** (1 / this.power) : 1;
  }

  addSensitivity(evaluation: Evaluation, weight: number, sums: SensitivitySum): void {
    const [volumes, partials] = [nodalVolumes(evaluation), sums.partials()];
    const { values } = this.estimate(evaluation).linear;
    const addSlopes = values.map((_, c) => this.slopeIn(evaluation, c, partials));
    const sum = this.sumPowers(evaluation, volumes);
    this.sumPowers(evaluation, volumes, (c, n, term) => {
      const share = (weight * term) / sum;
      partials.volume[n] += share / (this.power * volumes[n]);
      addSlopes[c](n, values[c][n], share / values[c][n]);
    });
  }

  protected estimate(evaluation: Evaluation): Estimate {
    const { calibration } = this;
    const known = this.estimates.get(evaluation);
    if (known?.calibration === calibration) return known;
    const { design, solved, residual } = evaluation;
    const linear = known?.linear ?? this.field(design, solved, residual);
    const factors = factorsAt(calibration, design.skin.positions);
    const values = linear.values.map((one) => one.map((value, n) => value * factors[n]));
    const estimate = { calibration, linear, values, use: useOf(this.problem, design, { ...linear, values }) };
    this.estimates.set(evaluation, estimate);
    return estimate;
  }

  private get power(): number {
    return this.powers[0] + this.sharpness * (this.powers[1] - this.powers[0]);
  }

  /** Σ weight · volume · (value / peak)^power, over the nodes and the load cases. */
  private sumPowers(
    evaluation: Evaluation,
    volumes: Float32Array,
    visit?: (loadCase: number, node: number, term: number) => void,
  ): number {
    const estimate = this.estimate(evaluation);
    const { linear, values, use } = estimate;
    const weights = (estimate.weights ??= this.emphasis?.at(evaluation.design.skin.positions));
    const { power } = this;
    const least = use.value * NEGLIGIBLE ** (1 / power);
    let sum = 0;
    values.forEach((one, c) => {
      for (let n = 0; n < one.length; n++) {
        if (one[n] <= least || linear.exempt[n]) continue;
        const term = (weights?.[n] ?? 1) * volumes[n] * (one[n] / use.value) ** power;
        sum += term;
        visit?.(c, n, term);
      }
    });
    return sum;
  }
}
