import type { LimitUse } from './results.ts';

export const highestUse = (limits: LimitUse[]): number => Math.max(...limits.map(({ use }) => use));

/** The share by which a design may miss a given volume. */
export const ON_TARGET = 0.005;

/** `isLeast` says that the value must not be below the allowed one. */
export const limitKinds = {
  stress: { title: 'Stress', unit: 'MPa', isLeast: false },
  displacement: { title: 'Displacement', unit: 'mm', isLeast: false },
  frequency: { title: 'Frequency', unit: 'Hz', isLeast: true },
  buckling: { title: 'Buckling', unit: 'times the load', isLeast: true },
} satisfies Record<LimitUse['limit'], object>;
