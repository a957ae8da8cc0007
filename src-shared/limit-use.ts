import type { LimitUse } from './results.ts';

export const highestUse = (limits: LimitUse[]): number => Math.max(...limits.map(({ use }) => use));
