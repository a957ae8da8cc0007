import type { LimitUse } from '../../../src-shared/results.ts';
import type { Pad } from '../padding.ts';
import { AIM, PEAKED, RESTING_STEP, SMOOTH } from './tuning.ts';

/**
 * `settled`: reshaping gains no more. `stuck`: steps fail, or the volume does not follow them. `restless`: no design at
 * rest was good enough. `removed`: removal has reached its volume.
 */
export type End = 'settled' | 'stuck' | 'restless' | 'removed' | 'iteration-limit';

/** What the controller sees of a design. Its limits are estimates until it is checked. */
export interface Standing {
  iteration: number;
  objective: number;
  volume: number;
  limits: LimitUse[];
}

/** Of a design that has failed its check at hot spots alone. */
export interface Padding {
  /** Before its first pads. */
  volume: number;
  rounds: number;
  /** Those of the next round. There are none once it has passed. */
  pads: Pad[];
}

/** All that the controller remembers. It is stored with each iteration. */
export interface ControlState {
  iteration: number;
  /** Share of the full step, which falls when steps fail. */
  trust: number;
  /** Share by which the mesh's volume has lately exceeded the one asked of the level set. */
  bias: number;
  /** Steps taken back since the last iteration. */
  rejected: number;
  /** Iterations in a row in which the volume did not follow its miss. */
  stalled: number;
  /** One for each iteration since reshaping began; higher is better. */
  merits: number[];
  /** How often a run that was stuck above its volume has been urged on. */
  urged?: number;
  /** How often the casting rules have been allowed to cut a member, and whether the next step may. */
  cuts?: number;
  excused?: boolean;
  /** Iterations of reshaping that went to thinning walls. */
  thinned?: number;
  /** The least volume so far. A descent that stays above it has come to swing. */
  lowest?: { volume: number; iteration: number };
  /** The last design that was clearly lighter than those before, while all are above their volume. */
  descended?: { volume: number; iteration: number };
  /** Whether the last iteration was a step that the next may go on with. */
  moved?: boolean;
  /** Iterations since they settled. */
  resting: number;
  /** Of each limit, with that of compliance as 1. */
  multipliers: number[];
  /** Whether the run has left the `BRISK` pace for good. */
  careful?: boolean;
  /** Whether a local limit has come to shape the part, which sets the pace from then on. */
  peaked?: boolean;
  /** Whether the multiplier of an exceeded limit is still rising, or that of one with room still falling. */
  pressing?: boolean;
  /** For each limit, what its pressure is scaled by. */
  scales?: number[];
  /** The use that the limits are steered to. */
  aim: number;
  /** The same for local limits, once it has changed. */
  peakAim?: number;
  /** Whether each step is checked, so that it follows the peaks of quadratic elements. */
  honing?: boolean;
  /** See shedding.ts: the least use so far, with its volume and iteration. */
  shedding?: { use: number; volume: number; iteration: number; isHeld: boolean };
  padding?: Padding;
  /** Rounds of padding in the whole run. */
  padded?: number;
  /** The last iteration that was checked, or -1. */
  checked: number;
  /** Of the designs that were checked. */
  best?: Standing;
  end?: End;
  /** Of the design that the run had come to at its end. */
  lastObjective?: number;
}

/** Lower than any. */
export const UNKNOWN_MERIT = -1e9;

export const freshState = (): ControlState => ({
  iteration: 0,
  trust: 1,
  bias: 0,
  rejected: 0,
  stalled: 0,
  merits: [],
  resting: 0,
  multipliers: [],
  aim: AIM,
  checked: -1,
});

/** For the same design on a finer lattice. One that has come to rest opens no more holes, and needs a window or two to settle again. */
export function continuedState(before: ControlState): ControlState {
  const { iteration, multipliers, scales, peaked, peakAim, resting } = before;
  const { opening, least, window } = peaked ? PEAKED : SMOOTH;
  return {
    ...freshState(),
    ...{ multipliers, scales, peaked, peakAim },
    iteration: iteration + 1,
    careful: true,
    ...(resting && {
      trust: RESTING_STEP,
      merits: new Array<number>(Math.max(opening, least - 2 * window)).fill(UNKNOWN_MERIT),
    }),
  };
}
