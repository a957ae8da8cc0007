import { AXES } from '../../../src-shared/vector.ts';
import type { Restraint, Support } from './support.ts';

/** Holds a patch along the axes whose letters are in `fix`. */
export function fixedSupport(patch: string, fix: string): Support {
  const directions = AXES.filter((_, axis) => fix.includes('xyz'[axis]));
  return {
    patch,
    restraints(nodes) {
      const restraints: Restraint[] = [];
      for (const node of nodes) for (const direction of directions) restraints.push({ node, direction });
      return restraints;
    },
  };
}
