/** Supports that act on a patch by its area, and let it turn and deform. */
import { AXES, type Vec3 } from '../../../src-shared/vector.ts';
import { nodalAreas } from '../surface-integral.ts';
import type { Restraint, Support } from './support.ts';

const spreadSupport = (
  patch: string,
  restraintsAt: (node: number, share: number) => Restraint[],
): Support => ({
  patch,
  isSpread: true,
  restraints(_, surface, areas = nodalAreas(surface)) {
    const total = [...areas.values()].reduce((a, b) => a + b, 0);
    return [...areas].flatMap(([node, area]) => restraintsAt(node, area / total));
  },
});

/** Holds the patch's mean displacement along the axes whose letters are in `pivot`. */
export function pivotSupport(patch: string, pivot: string): Support {
  const directions = AXES.filter((_, axis) => pivot.includes('xyz'[axis]));
  return spreadSupport(patch, (node, share) => directions.map((direction) => ({ node, direction, share })));
}

/** `totals` are the stiffnesses of the whole patch along x, y and z, in N/mm. */
export const springSupport = (patch: string, totals: Vec3): Support =>
  spreadSupport(patch, (node, share) =>
    AXES.flatMap((direction, k) => (totals[k] ? { node, direction, stiffness: share * totals[k] } : [])),
  );
