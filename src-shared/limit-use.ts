import type { LimitUse } from './results.ts';

export const highestUse = (limits: LimitUse[]): number => Math.max(...limits.map(({ use }) => use));

/** The share by which a design may miss a given volume. */
export const ON_TARGET = 0.005;
