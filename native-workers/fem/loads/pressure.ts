import type { PatchSurface } from '../surface-integral.ts';
import type { Load } from './load.ts';
import { pressureTraction, tractionLoad } from './traction.ts';

/** An even pressure in MPa. On a bore it has no totals, and still acts. */
export function pressureLoad(surface: PatchSurface, pressure: number): Load {
  const traction = pressureTraction(surface, () => pressure);
  return { ...tractionLoad(surface.patch, traction), isZero: pressure === 0 };
}
