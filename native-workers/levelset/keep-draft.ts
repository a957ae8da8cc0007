/** Smoothing leaves a lip beside each rim, which takes the draft off the wall there. This gives it back. */
import type { Blocks } from './band.ts';

/** `slope` is the sine of the draft angle about that axis of the lattice. */
export interface Draft {
  axis: number;
  slope: number;
}

/** In cells: only samples this near to the surface shape it. */
const NEAR = 1;
/** A lip is a few samples wide. */
const SWEEPS = 30;

/** Between neighbours along the axis, the `field` then rises as the `rough` one does, up to the draft's slope. */
export function keepDraft(
  { bricks, blocks, blockOf }: Blocks,
  { axis, slope }: Draft,
  rough: Float32Array,
  field: Float32Array,
): void {
  const [step, stride] = [1 << (3 * axis), [1, bricks[0], bricks[0] * bricks[1]][axis]];
  const pairs: number[] = [];
  blocks.forEach((brick, block) => {
    const isLast = Math.floor(brick / stride) % bricks[axis] === bricks[axis] - 1;
    const next = isLast ? -1 : blockOf[brick + stride];
    for (let s = 0; s < 512; s++) {
      const inside = ((s >> (3 * axis)) & 7) < 7;
      if (!inside && next < 0) continue;
      const [a, b] = [512 * block + s, inside ? 512 * block + s + step : 512 * next + s - 7 * step];
      if (Math.abs(rough[a]) < NEAR) pairs.push(...(rough[a] < rough[b] ? [a, b] : [b, a]));
    }
  });
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let i = 0; i < pairs.length; i += 2) {
      const low = pairs[i];
      const high = pairs[i + 1];
      const lack = Math.min(slope / 2, rough[high] - rough[low]) - (field[high] - field[low]);
      if (lack <= 0) continue;
      field[low] -= lack / 2;
      field[high] += lack / 2;
    }
  }
}
