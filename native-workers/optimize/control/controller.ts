/**
 * The step controller of every goal. A step follows the sensitivity of the Lagrangian
 *
 *     w₀ · ln compliance + Σ wᵢ · ln limitᵢ + λ · ln volume,   with w₀ + Σ wᵢ = 1.
 *
 * The update finds λ so that the step reaches a given volume: the goal's or, if the volume is the objective, the one
 * that would use up the tightest limit. The weights follow the limits' uses, as in the exponential method of
 * multipliers. A run descends to its volume, reshapes until its merit settles, and comes to rest in shorter steps.
 */
import { highestUse } from '../../../src-shared/limit-use.ts';
import type { Study } from '../../../src-shared/study.ts';
import type { Goal } from '../../responses/goal.ts';
import type { Proposal, Step } from '../update.ts';
import type { ControlState, Standing } from './state.ts';
import * as tuning from './tuning.ts';

const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));
const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);

export class Controller {
  readonly state: ControlState;
  readonly steering: tuning.Steering;
  readonly maxIterations: number;
  readonly goal: Goal;
  private readonly optimizer: Study['optimizer'];
  private readonly volumeStep: number;

  constructor(goal: Goal, optimizer: Study['optimizer'], state: ControlState) {
    this.goal = goal;
    this.optimizer = optimizer;
    this.state = state;
    // The volume follows the limits, so they count from the start.
    if (!goal.volume) state.peaked = goal.limits.some(({ local }) => local);
    this.steering = goal.volume ? tuning.TO_VOLUME : tuning.TO_LIMIT;
    this.volumeStep = optimizer?.volumeStep ?? tuning.DEFAULT_VOLUME_STEP;
    this.maxIterations = optimizer?.maxIterations ?? tuning.DEFAULT_MAX_ITERATIONS;
  }

  get pace(): tuning.Pace {
    return this.state.peaked ? tuning.PEAKED : tuning.SMOOTH;
  }

  get isRemoving(): boolean {
    return this.optimizer?.method === 'removal';
  }

  /** Of compliance, and then of each limit. */
  get weights(): number[] {
    const all = [1, ...this.state.multipliers];
    return all.map((multiplier) => multiplier / sum(all));
  }

  get isStuck(): boolean {
    return this.state.rejected > tuning.MOST_REJECTED || this.state.stalled > tuning.MOST_STALLED;
  }

  /** The share of its volume that a design lacks. It is negative if there is too much. */
  miss({ volume, limits }: Standing): number {
    return (this.goal.volume ? this.goal.volume / volume : highestUse(limits) / this.state.aim) - 1;
  }

  next(current: Standing): Step {
    const { pace, steering, state } = this;
    const { trust, bias, merits, resting, rejected, stalled } = state;
    const miss = this.goal.volume ? this.miss(current) : this.steadyMiss;
    const gain = this.goal.volume ? 1 : pace.following * Math.sqrt(trust);
    // A very short step does not move the mesh. It doubles while the run stalls, so that the default is tried at last.
    const lengthened = tuning.DEFAULT_VOLUME_STEP / 2 ** Math.max(0, tuning.MOST_STALLED - stalled);
    const most = trust * Math.max(this.volumeStep, lengthened);
    const opening = !resting && (merits.length < pace.opening || miss < steering.near[0]);
    const failing = rejected > 1 || trust < tuning.HOLELESS_STEP;
    const holes = opening && !failing && this.optimizer?.holes !== false;
    return {
      volume: current.volume * (1 + clamp(gain * miss, -most, most)) * (1 - bias * trust),
      reach: trust * (merits.length ? pace.reach : 1),
      holes: holes ? Math.max(tuning.LEAST_HOLE_SHARE, trust) : 0,
      floor: this.goal.volume ? undefined : { multiplier: state.floor, volume: current.volume * (1 - most) },
      smoothing: pace.smoothing,
      tension: pace.tension,
    };
  }

  /** A step broke the part. */
  reject(): void {
    this.state.trust /= 2;
    this.state.rejected++;
  }

  /** A step was too small to change any brick. */
  idle(current: Standing): void {
    const { state } = this;
    state.trust = Math.min(1, 2 * state.trust);
    if (this.isHeldDown(current)) this.moveFloor(-tuning.FLOOR.step);
    else state.stalled++;
    // Where no check is awaited, a design that no longer moves has rested enough.
    if (state.resting && !this.goal.limits.length) state.resting += this.pace.resting;
  }

  /**
   * Judges a step by its loss, the rise of the Lagrangian. `rise` is that without the volume's term. If true, `after` is
   * the next iteration. If false, the next step is shorter.
   */
  accepts(before: Standing, after: Standing, rise: number, step: Step, proposal: Proposal): boolean {
    const { pace, steering, state } = this;
    const multiplier = Math.min(tuning.MOST_MULTIPLIER, proposal.multiplier);
    const growth = Math.log(after.volume / before.volume);
    const loss = rise + multiplier * growth;
    const phase = +(state.merits.length > 0 && !this.isRemoving);
    if (loss > pace.refused[phase]) {
      this.reject();
      return false;
    }
    state.iteration++;
    this.learnBias(step, proposal, after.volume);
    const miss = this.miss(after);
    const met = Math.abs(miss) < steering.met;
    const follows =
      Math.sign(miss) * growth > tuning.STALLED_MOVE * this.volumeStep * state.trust + tuning.VOLUME_NOISE;
    const busy = met || follows || loss < -tuning.STALLED_GAIN || this.isHeldDown(after);
    state.stalled = busy ? 0 : state.stalled + 1;

    const near = miss > steering.near[0] && miss < steering.near[1];
    if (near || state.merits.length) state.merits.push(this.meritOf(after, multiplier));
    if (state.resting || (Math.abs(miss) < -steering.near[0] && this.hasSettled())) state.resting++;
    state.trust = state.resting
      ? clamp(pace.cooling * state.trust, tuning.LEAST_STEP, tuning.RESTING_STEP)
      : loss > pace.shortening[phase]
        ? Math.max(tuning.LEAST_STEP, tuning.SHORTER * state.trust)
        : Math.min(1, tuning.LONGER * state.trust);
    return true;
  }

  /** Before the steps from a new design: sharpens the limits, and lets the multipliers follow their uses. */
  follow(current: Standing): void {
    const { state, goal } = this;
    const sharpness = Math.min(1, state.merits.length / tuning.SHARPENING);
    for (const limit of goal.limits) limit.sharpness = sharpness;
    const saturated = this.updateMultipliers(current, sharpness);
    const bears = goal.limits.some(({ local }, i) => local && state.multipliers[i]);
    if (bears && !state.peaked) [state.peaked, state.resting] = [true, 0];
    state.pressing = !saturated && highestUse(current.limits) > 1 + tuning.TO_LIMIT.exact;
    if (goal.volume) return;
    const { held, gain, step, least } = tuning.FLOOR;
    state.uses = [...state.uses, highestUse(current.limits)].slice(-this.pace.median);
    if (state.merits.length > held) this.moveFloor(clamp(-gain * this.steadyMiss, -step, step));
    // No reshaping relieves a limit that is not local: only more material does.
    if (current.limits.some(({ use }, i) => use > 1 && !goal.limits[i].local)) state.floor = least;
  }

  /** Takes note that the current design was checked, and of its highest use. */
  checked(use: number): void {
    const { state } = this;
    state.checked = state.iteration;
    if (state.resting > this.pace.resting && use > 1) state.aim *= tuning.AIM_DECAY;
  }

  /** The check of a stuck design has corrected its estimates, which may get it moving again, towards rest. */
  revive(current: Standing): void {
    const { state, goal, steering } = this;
    if (goal.limits.length && this.isStuck && !state.resting && Math.abs(this.miss(current)) < steering.met)
      Object.assign(state, { stalled: 0, rejected: 0, resting: 1, trust: tuning.RESTING_STEP });
  }

  /** A guess at the share of the run that is done. */
  progress(current: Standing): number {
    const { iteration, merits, resting, end } = this.state;
    const { least, window, resting: rest } = this.pace;
    const descent = merits.length ? 0 : Math.abs(Math.log1p(this.miss(current))) / this.volumeStep;
    const reshaping = resting ? 0 : Math.max(window / 2, least + window - merits.length);
    const settling = this.isRemoving ? 0 : reshaping + Math.max(1, rest - resting);
    const left = Math.min(this.maxIterations - iteration, descent + settling);
    return end ? 1 : iteration / (iteration + left || 1);
  }

  /** True if the limits have all the weight that they can get, as they always do if the volume follows them. */
  private updateMultipliers({ volume, limits }: Standing, sharpness: number): boolean {
    const { state } = this;
    const { gain, step, seed, foresight } = tuning.MULTIPLIERS;
    const [target, [blunt, sharp]] = [this.goal.volume, tuning.STEADYING];
    // If the volume follows the tightest limit, the others have only to keep up with that one.
    const aim = target ? state.aim / Math.max(1, volume / target) ** foresight : highestUse(limits);
    const least = target ? 0 : seed;
    const raised = limits.map(({ use }, i) => {
      const factor = Math.exp(clamp(gain * Math.log(use / aim) || 0, -step, step));
      return Math.max(least, ((state.multipliers[i] ?? least) + seed) * factor - seed);
    });
    const room = (1 / (blunt + sharpness * (sharp - blunt)) - 1) / sum(raised);
    const saturated = !target || room <= 1;
    state.multipliers = raised.map((one) => (saturated ? one * room : one));
    return saturated;
  }

  /** The negative logarithm of the objective that the design would have at the wanted volume, with its limits met. */
  private meritOf({ objective, volume, limits }: Standing, multiplier: number): number {
    const [target, use] = [this.goal.volume, highestUse(limits)];
    return -Math.log(objective * (target ? (volume / target) ** multiplier * Math.max(1, use) : use));
  }

  private hasSettled(): boolean {
    const { merits, pressing } = this.state;
    const { least, window, gain } = this.pace;
    if (pressing || merits.length < least) return false;
    return Math.max(...merits.slice(-window)) - Math.max(...merits.slice(0, -window)) < gain;
  }

  /** Whether the volume should rise, but the floor may not let it. */
  private isHeldDown(standing: Standing): boolean {
    return !this.goal.volume && this.miss(standing) > 0 && this.state.floor > tuning.FLOOR.least;
  }

  private moveFloor(share: number): void {
    this.state.floor = clamp(this.state.floor * (1 + share), tuning.FLOOR.least, tuning.FLOOR.most);
  }

  /** The miss by the tightest limit, without the spikes that one mesh has and the next has not. */
  private get steadyMiss(): number {
    const { uses, aim } = this.state;
    return uses.toSorted((a, b) => a - b)[uses.length >> 1] / aim - 1;
  }

  private learnBias(step: Step, proposal: Proposal, volume: number): void {
    const { state } = this;
    const { rate, shortest, most, reached } = tuning.BIAS;
    // A level set that could not reach the volume asked of it says nothing of the mesh's bias.
    const asked = Math.abs(proposal.volume / step.volume - 1) < reached ? step.volume : proposal.volume;
    const seen = (volume / asked - 1) / Math.max(shortest, state.trust);
    state.bias = clamp(state.bias + rate * (seen - state.bias), -most, most);
  }
}
