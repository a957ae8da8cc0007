/**
 * The lowest frequency and the lowest buckling factor. Modes repeat and cross, so none is tracked: the response is a
 * norm of the μ of several, which is smooth where they do.
 */
import type { LimitUse } from '../../src-shared/results.ts';
import { pointAt } from '../../src-shared/vector.ts';
import type { LimitField } from '../analysis/limits.ts';
import { crestOf, hertzOf, type Modal, type Mode } from '../analysis/modes/modes.ts';
import type { MeshedPart, Problem } from '../problem/problem.ts';
import type { Calibration } from './calibration.ts';
import { addModeDerivatives } from './modal-derivatives.ts';
import { STEEPNESS } from './nodal-limit.ts';
import { normalDerivative } from './normal-derivative.ts';
import {
  addScaled,
  type Evaluation,
  type Limit,
  nodalVolumes,
  type Response,
  type SensitivitySum,
} from './response.ts';

/** Of the norm. Two equal modes count as one that is 6% greater. */
const POWER = 12;
/** A mode with less of the norm than this share is left out of the sensitivity. */
const SLIGHT = 1e-3;

/** Of buckling, if it has a load case. */
interface Member {
  mode: Mode;
  loadCase?: number;
}

/** Stands for the modes of a part that no load strains. */
const UNSTRAINED: Member = { mode: { value: 1e-30, vector: new Float64Array() } };

const vibrating = ({ vibration }: Modal = {}): Member[] =>
  vibration?.modes.slice(0, vibration.count).map((mode) => ({ mode })) ?? [];

/** A mode under its floor counts as at that, and has no shape to speak of. */
const buckling = ({ buckling = [] }: Modal = {}): Member[] =>
  buckling.flatMap((own, loadCase) =>
    (own?.modes.slice(0, own.count) ?? []).map((mode) => ({
      mode: own && mode.value < own.floor ? { value: own.floor, vector: new Float64Array() } : mode,
      loadCase,
    })),
  );

class ModeNorm implements Response {
  protected readonly membersOf: (modal?: Modal) => Member[];

  constructor(membersOf: (modal?: Modal) => Member[]) {
    this.membersOf = membersOf;
  }

  value({ modal }: Evaluation): number {
    const values = this.membersOf(modal).map(({ mode }) => mode.value);
    const most = Math.max(...values);
    return most * values.reduce((sum, value) => sum + (value / most) ** POWER, 0) ** (1 / POWER);
  }

  addSensitivity(evaluation: Evaluation, weight: number, sum: SensitivitySum): void {
    const { design, solved, modal } = evaluation;
    const [norm, volumes] = [this.value(evaluation), nodalVolumes(evaluation)];
    const [surface, hole] = [0, 1].map(() => new Float32Array(volumes.length));
    const derivatives = { position: new Float64Array(3 * volumes.length), surface, hole };
    for (const { mode, loadCase } of this.membersOf(modal)) {
      const share = (mode.value / norm) ** POWER;
      if (share < SLIGHT || !mode.vector.length) continue;
      const prestress =
        loadCase === undefined
          ? undefined
          : { stress: solved.cases[loadCase].stress, byStress: sum.partials().stress[loadCase] };
      addModeDerivatives(design.mesh, volumes, mode, weight * share, derivatives, prestress);
    }
    addScaled(sum.shape, design.volume, normalDerivative(design, derivatives));
    addScaled(sum.topological, design.volume, hole);
  }
}

/** About 1/ω² of the lowest mode, in s². */
export const slowness = (): Response => new ModeNorm(vibrating);

/** A least value, so its use is the allowed over the reached. */
abstract class ModalLimit extends ModeNorm implements Limit {
  abstract readonly name: LimitUse['limit'];
  abstract calibration: Calibration;
  readonly local = false;
  sharpness = 0;
  emphasis: undefined;
  private readonly problem: Problem;
  private readonly allowed: number;

  constructor(problem: Problem, allowed: number, membersOf: (modal?: Modal) => Member[]) {
    super(membersOf);
    [this.problem, this.allowed] = [problem, allowed];
  }

  get key(): string {
    return this.name;
  }

  protected abstract figureOf(mode: Mode): number;

  field(part: MeshedPart, _: unknown, __: unknown, modal?: Modal): LimitField {
    const use = this.useOn(part, modal, 1);
    return { limit: this.name, allowed: this.allowed, values: [], exempt: new Uint8Array(), use };
  }

  use({ design, modal }: Evaluation): LimitUse {
    return this.useOn(design, modal, this.calibration.base);
  }

  calibrate({ design, modal }: Evaluation, verified: { use: LimitUse }): void {
    this.calibration = { base: verified.use.use / this.useOn(design, modal, 1).use, spots: [] };
  }

  pressure(evaluation: Evaluation, aim: number): number {
    return (this.use(evaluation).use / aim) ** STEEPNESS;
  }

  private useOn({ mesh }: MeshedPart, modal: Modal | undefined, overstated: number): LimitUse {
    const { mode, loadCase } = this.membersOf(modal).reduce(
      (a, b) => (b.mode.value > a.mode.value ? b : a),
      UNSTRAINED,
    );
    const [{ name: limit, allowed }, value] = [this, this.figureOf(mode) / overstated];
    const name = loadCase === undefined ? '' : this.problem.loadCases[loadCase].name;
    return {
      limit,
      use: allowed / value,
      value,
      allowed,
      loadCase: name,
      position: pointAt(mesh.positions, crestOf(mode)),
    };
  }
}

/** `goal.minFrequency`. */
export class FrequencyLimit extends ModalLimit {
  readonly name = 'frequency';
  /** Until a check says better, linear elements are taken to be so much too high. */
  calibration: Calibration = { base: 1.05, spots: [] };
  protected figureOf = hertzOf;

  constructor(problem: Problem, allowed: number) {
    super(problem, allowed, vibrating);
  }
}

/** `goal.bucklingFactor`, in every load case. */
export class BucklingLimit extends ModalLimit {
  readonly name = 'buckling';
  calibration: Calibration = { base: 1.3, spots: [] };
  protected figureOf = ({ value }: Mode): number => 1 / value;

  constructor(problem: Problem, allowed: number) {
    super(problem, allowed, buckling);
  }
}
