/**
 * The lightest part grows while it misses a limit. But its own mass lowers a frequency, so the whole design space may miss
 * one that a lighter part reaches. Such a run first sheds volume while that helps, and then reshapes at that volume.
 */
import type { ControlState, Standing } from './state.ts';

/** A use that has not fallen by this share for so many iterations will not. */
const [GAIN, PATIENCE] = [0.002, 10];
/** Shedding ends once the use is this share above its least. */
const TURNED = 0.01;

const frequencyUse = ({ limits }: Standing): number =>
  limits.find(({ limit }) => limit === 'frequency')?.use ?? 0;

/** The volume that the next step should have, or undefined if the limits set it. */
export function shedVolume(state: ControlState, current: Standing): number | undefined {
  const use = frequencyUse(current);
  if (!state.iteration && use > 1)
    state.shedding ??= { use, volume: current.volume, iteration: 0, isHeld: false };
  return state.shedding && (state.shedding.isHeld ? state.shedding.volume : 0);
}

/** After a step. True if the frequency is still missed, and nothing more is gained. */
export function followShedding(state: ControlState, after: Standing): boolean {
  const [{ shedding, iteration }, use] = [state, frequencyUse(after)];
  if (use <= 1) delete state.shedding;
  if (!shedding || use <= 1) return false;
  if (use < (1 - GAIN) * shedding.use)
    Object.assign(shedding, { use, iteration }, shedding.isHeld || { volume: after.volume });
  const isLate = iteration >= shedding.iteration + PATIENCE;
  if (shedding.isHeld) return isLate;
  if (isLate || use > (1 + TURNED) * shedding.use) Object.assign(shedding, { isHeld: true, iteration });
  return false;
}
