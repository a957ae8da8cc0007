/** Mirror symmetry on the lattice, whose planes are planes of samples. */
import type { Vec3 } from '../../src-shared/vector.ts';
import {
  BAND,
  BRICK_SAMPLES,
  brickCoordinates,
  brickOf,
  buildLevelSet,
  EMPTY,
  type LevelSet,
  sampleAt,
  simplify,
} from './level-set.ts';

/** The plane on which a lattice coordinate is `at` cells. */
export interface Mirror {
  axis: number;
  at: number;
}

/** The mirror image of a level set; with `lowSideOnly`, its high side and that side's image. */
export function mirrored(levelSet: LevelSet, { axis, at }: Mirror, lowSideOnly = false): LevelSet {
  const { bricks } = levelSet;
  const stride = [1, bricks[0], bricks[0] * bricks[1]][axis];
  return buildLevelSet(bricks, (index) => {
    const corner = brickCoordinates(bricks, index).map((brick) => 8 * brick) as Vec3;
    if (lowSideOnly && corner[axis] >= 2 * at) return brickOf(levelSet, index);
    const slots = [0, 7].map((offset) => {
      const brick = (4 * at - corner[axis] - offset) >> 3;
      return brick < 0 || brick >= bricks[axis]
        ? EMPTY
        : levelSet.slots[index + stride * (brick - corner[axis] / 8)];
    });
    if (slots[0] < 0 && slots[0] === slots[1] && (!lowSideOnly || corner[axis] + 7 < 2 * at)) return slots[0];
    const samples = new Int16Array(BRICK_SAMPLES);
    const source = new Int32Array(3);
    for (let s = 0; s < BRICK_SAMPLES; s++) {
      for (let k = 0; k < 3; k++) source[k] = corner[k] + ((s >> (3 * k)) & 7);
      if (!lowSideOnly || source[axis] < 2 * at) source[axis] = 4 * at - source[axis];
      samples[s] =
        source[axis] < 0 || source[axis] >= 8 * bricks[axis]
          ? BAND
          : sampleAt(levelSet, source[0], source[1], source[2]);
    }
    return simplify(samples);
  });
}
