/** Supports in an engineer's words. */
import type { Support } from '../../src-shared/study.ts';
import * as format from '../format.ts';

/** With what a new one of each kind holds. */
export const supportKinds = {
  fixed: { title: 'Fixed', start: { fix: 'xyz' } },
  pin: { title: 'Pin', start: { fix: ['radial', 'axial'] } },
  slide: { title: 'Slide', start: { fix: 'normal' } },
  ball: { title: 'Ball joint', start: { pivot: 'xyz' } },
  spring: { title: 'Spring', start: { spring: 100_000 } },
} satisfies Record<string, { title: string; start: object }>;

export type SupportKind = keyof typeof supportKinds;

export const newSupport = (kind: SupportKind, patch: string): Support =>
  ({ patch, ...structuredClone(supportKinds[kind].start) }) as Support;

export function supportKindOf(support: Support): SupportKind {
  if ('pivot' in support) return 'ball';
  if ('spring' in support) return 'spring';
  return Array.isArray(support.fix) ? 'pin' : support.fix === 'normal' ? 'slide' : 'fixed';
}

/** The directions that a support holds, if it is of a kind that has a choice of them. */
export function heldBy(support: Support): string[] {
  if ('spring' in support || supportKindOf(support) === 'slide') return [];
  return [...('pivot' in support ? support.pivot : support.fix)];
}

export function supportSummary(support: Support): string {
  if ('spring' in support)
    return `Spring, ${Array.isArray(support.spring) ? format.vector(support.spring) : format.number(support.spring)} N/mm`;
  const [kind, held] = [supportKindOf(support), heldBy(support)];
  const { title } = supportKinds[kind];
  if (kind === 'slide' || held.toSorted().join() === heldBy(newSupport(kind, '')).toSorted().join())
    return title;
  return `${kind === 'pin' ? 'Held' : kind === 'ball' ? 'Pivot in' : 'Held in'} ${held.join(', ')}`;
}
