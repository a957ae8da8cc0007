/**
 * The step controller of every goal. A step follows the sensitivity of the Lagrangian
 *
 *     w₀ · ln compliance + Σ wᵢ · ln limitᵢ + λ · ln volume,   with w₀ + Σ wᵢ = 1.
 *
 * The update finds λ so that the step reaches a given volume: the goal's or, if the volume is the objective, the one
 * that would use up the tightest limit. For the lightest part under a local limit, λ is a price instead, and the volume
 * is what comes of it. A run descends, reshapes until its merit settles, and comes to rest in shorter steps.
 */
import { highestUse } from '../../../src-shared/limit-use.ts';
import type { Study } from '../../../src-shared/study.ts';
import type { Goal } from '../../responses/goal.ts';
import type { Proposal, Step } from '../update.ts';
import { clamp, Multipliers } from './multipliers.ts';
import { followShedding, shedVolume } from './shedding.ts';
import { type ControlState, type Standing, UNKNOWN_MERIT } from './state.ts';
import * as tuning from './tuning.ts';

export class Controller {
  readonly state: ControlState;
  readonly steering: tuning.Steering;
  readonly maxIterations: number;
  readonly goal: Goal;
  readonly multipliers: Multipliers;
  private readonly optimizer: Study['optimizer'];
  private readonly volumeStep: number;
  private readonly fineness: number;

  /** `partCell` is that of the problem. */
  constructor(goal: Goal, optimizer: Study['optimizer'], state: ControlState, partCell = 1) {
    this.fineness = Math.max(1, partCell / tuning.HASTE.usualCell);
    this.goal = goal;
    this.optimizer = optimizer;
    this.state = state;
    this.multipliers = new Multipliers(goal, state);
    // The volume follows the limits, so they count from the start.
    if (!goal.volume) state.peaked = goal.limits.some(({ local }) => local);
    this.steering = goal.volume ? tuning.TO_VOLUME : tuning.TO_LIMIT;
    this.volumeStep = optimizer?.volumeStep ?? tuning.DEFAULT_VOLUME_STEP;
    this.maxIterations = optimizer?.maxIterations ?? tuning.DEFAULT_MAX_ITERATIONS;
  }

  get pace(): tuning.Pace {
    const { goal, state } = this;
    if (state.peaked) return tuning.PEAKED;
    return !goal.volume || state.careful || goal.isOfFrequency || this.isRemoving
      ? tuning.SMOOTH
      : tuning.BRISK;
  }

  get isRemoving(): boolean {
    return this.optimizer?.method === 'removal';
  }

  get isStuck(): boolean {
    return this.state.rejected > tuning.MOST_REJECTED || this.state.stalled > tuning.MOST_STALLED;
  }

  /** The share of its volume that a design lacks. It is negative if there is too much. */
  miss({ volume, limits }: Standing): number {
    return (this.goal.volume ? this.goal.volume / volume : highestUse(limits) / this.state.aim) - 1;
  }

  /** `stressedCell` is the unit of the pace's lengths under a local limit. */
  next(current: Standing, stressedCell = 1): Step {
    const { pace, steering, state } = this;
    const shed = this.goal.volume ? undefined : shedVolume(state, current);
    const price = this.isAtALoss || shed !== undefined ? undefined : this.multipliers.price;
    const unit = state.peaked ? stressedCell : 1;
    const { trust, bias, merits, resting, rejected, stalled } = state;
    const miss = shed === undefined ? this.miss(current) : shed / current.volume - 1;
    const gain = this.goal.volume ? 1 : tuning.FOLLOWING * Math.sqrt(trust);
    // A very short step does not move the mesh. It doubles while the run stalls, so that the default is tried at last.
    const lengthened = tuning.DEFAULT_VOLUME_STEP / 2 ** Math.max(0, tuning.MOST_STALLED - stalled);
    const most = trust * Math.max(this.descent, lengthened);
    const opening = !resting && (merits.length < pace.opening || miss < steering.near[0]);
    const failing = rejected > 1 || trust < tuning.HOLELESS_STEP;
    const holes = opening && !failing && this.optimizer?.holes !== false;
    return {
      volume: current.volume * (1 + (price ? most : clamp(gain * miss, -most, most))) * (1 - bias * trust),
      reach: trust * (merits.length ? pace.reach * unit : 1),
      momentum: state.moved && !resting && !rejected ? pace.momentum[+(merits.length > 0)] : 0,
      yields: (state.urged ?? 0) >= tuning.URGING.yielding && miss < steering.near[0],
      thinned: state.thinned,
      isGentle: rejected > 1,
      retreat: resting && state.peaked ? trust * unit * tuning.RESTING_RETREAT : undefined,
      holes: holes ? Math.max(tuning.LEAST_HOLE_SHARE, trust) : 0,
      price: price ? { multiplier: price, volume: current.volume * (1 - most) } : undefined,
      smoothing: unit * pace.smoothing,
      tension: unit * pace.tension,
      // It would close the holes that are opening.
      filling: merits.length < pace.opening ? 0 : unit * pace.filling,
      fillet: unit * tuning.FILLET,
      leastMove: pace.leastMove,
    };
  }

  /** A step broke the part. */
  reject(): void {
    this.state.trust /= 2;
    this.state.rejected++;
  }

  /** A step was too small to change any brick. */
  idle(): void {
    const { state } = this;
    state.moved = false;
    state.trust = Math.min(1, 2 * state.trust);
    state.stalled++;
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
    const isThinning = !!proposal.isThick && (state.thinned ?? 0) < tuning.MOST_THINNING;
    const phase = +(state.merits.length > 0 && !this.isRemoving && !isThinning);
    // What so short a step does to a peak comes of remeshing, or of a new simulation of the casting.
    const isNoise = state.peaked && state.trust < tuning.LEAST_STEP && loss < tuning.MOST_NOISE;
    const bearing = this.isTooLarge(before) ? tuning.URGING.more ** (state.urged ?? 0) : 1;
    if (loss > bearing * pace.refused[phase] && !isNoise && !state.excused) {
      this.reject();
      return false;
    }
    state.iteration++;
    state.moved = true;
    delete state.excused;
    this.learnBias(step, proposal, after.volume);
    const isSpent = followShedding(state, after);
    const miss = this.miss(after);
    const { price, isPressed } = this.multipliers;
    const [low, high] = steering.near;
    const way = Math.sign(price && !state.merits.length ? growth : miss);
    const follows = way * growth > tuning.STALLED_MOVE * this.volumeStep * state.trust + tuning.VOLUME_NOISE;
    // Under a price it is reshaping that relieves a peak, so a run that exceeds its limits goes on until it has rested.
    const met = miss > -steering.met && (miss < steering.met || !!price);
    state.stalled = met || follows || loss < -tuning.STALLED_GAIN ? 0 : state.stalled + 1;
    if (state.shedding) state.stalled = isSpent ? tuning.MOST_STALLED + 1 : 0;

    if (after.volume < (state.lowest?.volume ?? Infinity))
      state.lowest = { volume: after.volume, iteration: state.iteration };
    const swings = state.iteration > (state.lowest?.iteration ?? 0) + tuning.MOST_STALLED;
    if (this.creeps(after)) state.stalled = tuning.MOST_STALLED + 1;
    const near = price ? isPressed || swings || (miss > low && !follows) : miss > low && miss < high;
    if (near || state.merits.length) state.merits.push(this.meritOf(after, multiplier));
    if (isThinning && state.merits.length && !state.resting) {
      state.thinned = (state.thinned ?? 0) + 1;
      state.merits.fill(UNKNOWN_MERIT);
      state.best = undefined;
    } else if (state.resting || ((price || Math.abs(miss) < -low) && this.hasSettled())) state.resting++;
    const shortest = this.isAtALoss ? tuning.RESTING_STEP : tuning.LEAST_STEP;
    state.trust = state.resting
      ? clamp(pace.cooling * state.trust, shortest, tuning.RESTING_STEP)
      : loss > bearing * pace.shortening[phase]
        ? Math.max(tuning.LEAST_STEP, tuning.SHORTER * state.trust)
        : Math.min(1, tuning.LONGER * state.trust);
    return true;
  }

  /** Takes note that the current design was checked. */
  checked(current: Standing): void {
    const { state } = this;
    state.checked = state.iteration;
    // The peaks of a padded design say nothing of what the steps aim at, and honing answers each in its place.
    if (!state.padding?.rounds && !state.honing)
      this.multipliers.checked(current, state.resting > this.pace.resting);
  }

  /** The check of a stuck design has corrected its estimates, which may get it moving again, towards rest. */
  revive(current: Standing): void {
    const { state, goal, steering } = this;
    if (goal.limits.length && this.isStuck && !state.resting && Math.abs(this.miss(current)) < steering.met)
      Object.assign(state, { stalled: 0, rejected: 0, resting: 1, trust: tuning.RESTING_STEP });
  }

  /** See `URGING`. */
  urge(current: Standing): boolean {
    const { state } = this;
    const { urged = 0 } = state;
    if (!this.isStuck || !this.isTooLarge(current) || this.isRemoving || urged >= tuning.URGING.most)
      return false;
    if (state.best && !this.isTooLarge(state.best)) return false;
    Object.assign(state, {
      urged: urged + 1,
      trust: 1,
      stalled: 0,
      rejected: 0,
      resting: 0,
      merits: [],
      bias: 0,
      descended: undefined,
    });
    return true;
  }

  /** The rules have changed, so the designs before are no measure of those to come. */
  reopen(): void {
    const { state } = this;
    state.merits.fill(UNKNOWN_MERIT);
    const trust = Math.max(state.trust, tuning.RESTING_STEP);
    Object.assign(state, { trust, stalled: 0, rejected: 0, resting: 0, honing: false, moved: false });
    state.best = state.end = state.padding = state.lastObjective = undefined;
  }

  /**
   * The casting rules cut a member in every step. The next one stands whatever it loses, so that the part can find
   * another shape. False if that has been tried too often, or if `urge` will do it.
   */
  bearCut(current: Standing): boolean {
    const { state } = this;
    const { cuts = 0 } = state;
    if (cuts >= tuning.MOST_CUTS || this.isTooLarge(current)) return false;
    this.reopen();
    Object.assign(state, { cuts: cuts + 1, excused: true });
    return true;
  }

  /** A guess at the share of the run that is done. */
  progress(current: Standing): number {
    const { iteration, merits, resting, end } = this.state;
    const { least, window, resting: rest } = this.pace;
    const descent = merits.length ? 0 : Math.abs(Math.log1p(this.miss(current))) / this.descent;
    const reshaping = resting ? 0 : Math.max(window / 2, least + window - merits.length);
    const settling = this.isRemoving ? 0 : reshaping + Math.max(1, rest - resting);
    const left = Math.min(this.maxIterations - iteration, descent + settling);
    return end ? 1 : iteration / (iteration + left || 1);
  }

  private isTooLarge(design: Standing): boolean {
    return !!this.goal.volume && this.miss(design) <= -this.steering.met;
  }

  /** See `CREEPING`. */
  private creeps(after: Standing): boolean {
    const { state } = this;
    const { volume, iteration } = after;
    const gain = Math.min(tuning.CREEPING.gain, this.volumeStep);
    if (!this.isTooLarge(after)) delete state.descended;
    else if (volume < (1 - gain) * (state.descended?.volume ?? Infinity))
      state.descended = { volume, iteration };
    return iteration > (state.descended?.iteration ?? Infinity) + tuning.CREEPING.iterations;
  }

  /** The share of the volume that a full step may take. */
  private get descent(): number {
    const { from, more, most } = tuning.HASTE;
    const { iteration, merits } = this.state;
    if (this.optimizer?.volumeStep || this.pace !== tuning.BRISK || merits.length) return this.volumeStep;
    const first = this.volumeStep / Math.sqrt(this.fineness);
    return clamp(first + more * (iteration - from), first, Math.max(first, most / this.fineness ** 1.3));
  }

  /**
   * Whether a priced run has rested long, and no design has passed. A peak that reshaping does not relieve, as one of
   * residual stress may be, is then met by letting the volume follow it.
   */
  private get isAtALoss(): boolean {
    const { resting, best } = this.state;
    const isLate = resting > tuning.PATIENCE * this.pace.resting;
    return isLate && !!this.multipliers.price && highestUse(best?.limits ?? []) > 1;
  }

  /** The negative logarithm of the objective that the design would have at the wanted volume, with its limits met. */
  private meritOf({ objective, volume, limits }: Standing, multiplier: number): number {
    const [target, use] = [this.goal.volume, highestUse(limits)];
    return -Math.log(objective * (target ? (volume / target) ** multiplier * Math.max(1, use) : use));
  }

  private hasSettled(): boolean {
    const { merits, pressing } = this.state;
    const { least, window, gain, swings } = this.pace;
    if (pressing || merits.length < least) return false;
    const last = merits.slice(-window - 1);
    const isCalm = Math.max(...last) - Math.min(...last) < gain;
    if (swings && merits.length < 2 * least && !isCalm) return false;
    return Math.max(...merits.slice(-window)) - Math.max(...merits.slice(0, -window)) < gain;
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
