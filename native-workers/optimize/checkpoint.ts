/** What a run needs besides its design to go on after any iteration, exactly as if it had not stopped. */
import type { LimitUse } from '../../src-shared/results.ts';
import type { Sized } from '../problem/sizing.ts';
import type { Calibration } from '../responses/calibration.ts';
import type { Feeding } from './casting/feeding.ts';
import type { Retry } from './casting/finer-lattice.ts';
import { continuedState, type ControlState, type End, freshState, UNKNOWN_MERIT } from './control/state.ts';
import type { Setbacks } from './obstacles.ts';
import type { Tether } from './tethers.ts';

/** Stored as JSON, so keys may only be added. */
export interface Checkpoint {
  controller: ControlState;
  /** By the limits' keys. */
  calibrations: Partial<Record<string, Calibration>>;
  tethers: Tether[];
  setbacks: Setbacks;
  /** In cells, once pinholes or a stress limit have raised it. */
  minWall?: number;
  /** How often the greatest wall has been lowered. */
  tightened?: number;
  refinement?: Sized['refinement'];
  /** `simulated` is the last iteration whose freezing was, and `pending` says that the last cure is yet to be applied. */
  feeding?: Feeding & { simulated: number; pending: boolean };
  /** One for each time that the run has gone on to a finer lattice. */
  retries?: Retry[];
}

/** For the first iteration on a finer lattice. What has a place on the last one is found again. */
export const checkpointAfter = (
  { controller, refinement, retries = [] }: Checkpoint,
  retry: Retry,
): Checkpoint => ({
  ...readCheckpoint(),
  controller: continuedState(controller),
  refinement,
  retries: [...retries, retry],
});

/** Under the key `control`, a run of format 1 has the controller's state with these differences. */
interface Format1 extends Omit<Partial<ControlState>, 'best' | 'end'> {
  gains?: number[];
  stressShare?: number;
  calibrations?: Checkpoint['calibrations'];
  best?: { iteration: number; mass: number; limits: LimitUse[] };
  end?: 'tight' | 'slack' | 'exceeded' | 'fallback' | 'iteration-limit';
  lastMass?: number;
}

const ENDS: Record<string, End> = { tight: 'settled', slack: 'stuck', 'iteration-limit': 'iteration-limit' };

export function readCheckpoint(text = '{}'): Checkpoint {
  const { control, ...saved }: Partial<Checkpoint> & { control?: Format1 } = JSON.parse(text);
  const checkpoint = { controller: freshState(), calibrations: {}, tethers: [], setbacks: {}, ...saved };
  if (!control) return checkpoint;
  const { gains, stressShare, calibrations = {}, best, end, lastMass, ...same } = control;
  const fresh = checkpoint.controller;
  const controller: ControlState = {
    ...fresh,
    ...same,
    // They are on other scales, so only their count is kept.
    merits: (gains ?? same.merits ?? []).map(() => UNKNOWN_MERIT),
    multipliers: stressShare && best?.limits.length === 2 ? [stressShare, 1 - stressShare] : [],
    best: best && { iteration: best.iteration, objective: best.mass, volume: 0, limits: best.limits },
    end: end && (ENDS[end] ?? 'restless'),
    lastObjective: lastMass,
  };
  return { ...checkpoint, controller, calibrations };
}
