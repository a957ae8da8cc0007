/** The weights of the Lagrangian in controller.ts, which follow the limits' uses from step to step. */
import { highestUse } from '../../../src-shared/limit-use.ts';
import type { Goal } from '../../responses/goal.ts';
import type { Evaluation } from '../../responses/response.ts';
import type { ControlState, Standing } from './state.ts';
import * as tuning from './tuning.ts';

export const clamp = (value: number, least: number, most: number): number =>
  Math.max(least, Math.min(most, value));
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

export class Multipliers {
  private readonly goal: Goal;
  private readonly state: ControlState;

  constructor(goal: Goal, state: ControlState) {
    this.goal = goal;
    this.state = state;
  }

  /** Of compliance, and then of each limit. */
  get weights(): number[] {
    const all = [1, ...this.state.multipliers];
    return all.map((multiplier) => multiplier / sum(all));
  }

  /** The volume's multiplier, for the lightest part under a local limit. */
  get price(): number | undefined {
    return this.isPriced ? this.weights[0] / this.steadying : undefined;
  }

  /** Whether the limits have begun to hold the volume up against its price. */
  get isPressed(): boolean {
    return this.steadying * sum(this.state.multipliers) > tuning.PRICED.pressed;
  }

  /** Before the steps from a new design, whose analysis is the `evaluation`. Also sharpens the limits. */
  follow(current: Standing, evaluation: Evaluation): void {
    const { state, goal } = this;
    for (const limit of goal.limits) limit.sharpness = this.sharpness;
    if (state.peaked && state.merits.length)
      for (const limit of goal.limits) if (limit.local) limit.emphasize?.(evaluation, this.peakAim);
    if (this.isPriced) return this.press(current, evaluation);
    const saturated = this.raise(current);
    state.careful ||= state.multipliers.some(Boolean) || this.needsCare(current);
    const bears = goal.limits.some(({ local }, i) => local && state.multipliers[i]);
    if (bears && !state.peaked) [state.peaked, state.resting] = [true, 0];
    const use = highestUse(current.limits);
    state.pressing = !saturated && use > 1 + tuning.TO_LIMIT.exact;
    // The short steps at rest would not take back the stiffness that an overshoot has cost.
    if (this.hasOvershot(use)) [state.pressing, state.resting] = [true, 0];
  }

  /** Corrects the aims by the uses that a check has found. It is `overdue` if the run has rested its time. */
  checked({ limits }: Standing, overdue: boolean): void {
    const { state, goal } = this;
    const { first, least, most, use, gain, down, up } = tuning.PEAK_AIM;
    goal.limits.forEach(({ local }, i) => {
      if (overdue && limits[i].use > 1 && !(local && this.isPriced)) state.aim *= tuning.AIM_DECAY;
      if (!local || !state.peaked || !state.merits.length) return;
      const change = clamp(gain * Math.log(use / limits[i].use), -down, up);
      state.peakAim = clamp(this.peakAim * Math.exp(change), state.resting ? least : first, most);
    });
  }

  /** Whether a smooth limit still has weight at a given volume, though it has room. */
  private hasOvershot(use: number): boolean {
    const { peaked, multipliers, merits } = this.state;
    if (!this.goal.volume || peaked || merits.length > tuning.MULTIPLIERS.swinging) return false;
    return multipliers.some(Boolean) && use < 1 - tuning.TO_LIMIT.met;
  }

  /** Whether a limit will press at the given volume, or the run starts near that and is only to refine a design. */
  private needsCare({ iteration, volume, limits }: Standing): boolean {
    const excess = volume / (this.goal.volume ?? volume);
    return excess * highestUse(limits) > 1 || (!iteration && excess < tuning.REFINING);
  }

  private get isPriced(): boolean {
    return !this.goal.volume && !!this.state.peaked;
  }

  private get sharpness(): number {
    return Math.min(1, this.state.merits.length / tuning.SHARPENING);
  }

  private get steadying(): number {
    const [blunt, sharp] = tuning.STEADYING;
    return blunt + this.sharpness * (sharp - blunt);
  }

  private get peakAim(): number {
    return this.state.peakAim ?? tuning.PEAK_AIM.first;
  }

  /** Each limit presses against the price by its penalty, and compliance by `steadying`. */
  private press({ limits }: Standing, evaluation: Evaluation): void {
    const { state, goal, steadying } = this;
    const { gain, step } = tuning.MULTIPLIERS;
    const [least, most] = tuning.PRICED.scales;
    const scales = (state.scales = goal.limits.map(({ local }, i) => {
      const excess = state.merits.length && Math.log(limits[i].use / (local ? this.peakAim : state.aim));
      // A local excess is for the emphasis to answer.
      return clamp(
        (state.scales?.[i] ?? 1) * Math.exp(clamp(gain * excess, -step, step)),
        least,
        local ? 1 : most,
      );
    }));
    const caution = tuning.PRICED.caution ** (1 - this.sharpness);
    state.multipliers = goal.limits.map((limit, i) => {
      const pressure = scales[i] * limit.pressure(evaluation, limit.local ? this.peakAim : state.aim);
      return Math.min(most, limit.local ? caution * pressure : pressure) / steadying;
    });
  }

  /**
   * The exponential method of multipliers. True if the limits have all the weight that they can get, as they always do
   * if the volume follows them.
   */
  private raise({ volume, limits }: Standing): boolean {
    const { state } = this;
    const { gain, step, seed, foresight } = tuning.MULTIPLIERS;
    const target = this.goal.volume;
    // If the volume follows the tightest limit, the others have only to keep up with that one.
    const aim = target ? state.aim / Math.max(1, volume / target) ** foresight : highestUse(limits);
    const least = target ? 0 : seed;
    const raised = limits.map(({ use }, i) => {
      const factor = Math.exp(clamp(gain * Math.log(use / aim) || 0, -step, step));
      return Math.max(least, ((state.multipliers[i] ?? least) + seed) * factor - seed);
    });
    const room = (1 / this.steadying - 1) / sum(raised);
    const saturated = !target || room <= 1;
    state.multipliers = raised.map((one) => (saturated ? one * room : one));
    return saturated;
  }
}
