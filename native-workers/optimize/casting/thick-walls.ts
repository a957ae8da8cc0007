/** Holding walls to `casting.maxWall`. Lengths are in cells. */
import type { Singles } from '../../runtime/heap.ts';
import type { Workspace } from '../rules.ts';

/**
 * A wall is too thick if a probe that goes this `depth` past its greatest half is in a core that begins as far before it.
 * That half is less by a `margin`, since fillets and smoothing add to a junction, and by `more` for each step that has
 * not done, up to the `most`.
 */
const CORE = { depth: 0.3, margin: 0.1, more: 0.02, most: 0.3 };
/**
 * Probes from a hollow spread out, so at a junction they open only a crack, which the next fillet fills. `after` so many
 * steps, all of the surface gives way that is within the greatest half and this `reach` of the core.
 */
const JUNCTION = { after: 4, reach: 1 };

/** The mesh closes a pit or a crack that a ball of this radius cannot enter, so that one thins no wall. */
const CRACK = 0.6;

export interface Thinning {
  /** The farthest that the surface may move outwards. */
  most: Singles;
  /** Of the cores of the walls that are too thick, in cells³. */
  volume: number;
}

/** `push` is the farthest that a wall is pushed towards its least, and `thinned` counts the steps that have not done. */
export function thinning(
  { band, domain }: Workspace,
  field: Singles,
  maxWall: number,
  push: number,
  thinned = 0,
): Thinning {
  const radius = maxWall / 2;
  const margin = Math.min(CORE.most, CORE.margin + CORE.more * thinned);
  const closed = band.allocate();
  closed.set(field);
  band.roll(closed, CRACK);
  const core = band.shrunk(closed, domain, radius - CORE.depth - margin);
  const most = band.limitByDepth(field, domain, core, radius + CORE.depth - margin, -2 * push);
  const volume = band.countBelow(core, -CORE.depth - margin) / 8;
  if (volume && thinned >= JUNCTION.after) {
    const near = band.shrunk(core, core, CORE.depth + margin);
    band.grow(near, radius + JUNCTION.reach);
    band.raiseTo(near, -2 * push);
    band.run('clampBricks', { field: most, floor: null, ceiling: near });
  }
  return { most, volume };
}
