/** Cyclic symmetry. A turn does not map the lattice to itself, so one sector keeps its samples, and the others are read from it. */
import type { Vec3 } from '../../src-shared/vector.ts';
import {
  BAND,
  BRICK_CELLS,
  BRICK_SAMPLES,
  brickCoordinates,
  buildLevelSet,
  EMPTY,
  interpolate,
  type LevelSet,
  QUANTA,
  simplify,
  SOLID,
} from './level-set.ts';

/** `count` times round the line along a lattice axis `through` a point. */
export interface Repeats {
  axis: number;
  through: Vec3;
  count: number;
}

/** Points as x, y, z, turned by so many sectors. */
export function turned(
  points: Float64Array,
  { axis, through, count }: Repeats,
  sectors: number,
): Float64Array {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [cosine, sine] = [Math.cos, Math.sin].map((of) => of((2 * Math.PI * sectors) / count));
  const images = new Float64Array(points);
  for (let i = 0; sectors && i < points.length; i += 3) {
    const a = points[i + u] - through[u],
      b = points[i + v] - through[v];
    images[i + u] = through[u] + cosine * a - sine * b;
    images[i + v] = through[v] + sine * a + cosine * b;
  }
  return images;
}

/** The first sector in all of them or, with `sectors`, the whole level set turned by so many. */
export function repeated(levelSet: LevelSet, { axis, through, count }: Repeats, sectors?: number): LevelSet {
  const { bricks } = levelSet;
  const [u, v, step] = [(axis + 1) % 3, (axis + 2) % 3, (2 * Math.PI) / count];
  const source = new Float64Array(3);
  const stride = [1, 8, 64];
  /** Sets `source` to where a line of samples along the axis is read from. False if that is off the lattice. */
  const aim = (corner: Vec3, i: number, j: number): boolean => {
    const a = BRICK_CELLS * corner[u] + i / 2 - through[u],
      b = BRICK_CELLS * corner[v] + j / 2 - through[v];
    const back = -step * (sectors ?? Math.round(Math.atan2(b, a) / step));
    source[u] = through[u] + Math.cos(back) * a - Math.sin(back) * b;
    source[v] = through[v] + Math.sin(back) * a + Math.cos(back) * b;
    return [u, v].every((k) => source[k] > 0 && source[k] < BRICK_CELLS * bricks[k] - 1);
  };
  const read = (corner: Vec3, k: number): number => {
    source[axis] = Math.min(BRICK_CELLS * corner[axis] + k / 2, BRICK_CELLS * bricks[axis] - 1);
    return Math.round(QUANTA * interpolate(levelSet, source[0], source[1], source[2]));
  };
  return buildLevelSet(bricks, (index) => {
    const corner = brickCoordinates(bricks, index);
    // The band is wider than the way from any sample to the nearest of these.
    const probes = [0, 3.5, 7].flatMap((i) =>
      [0, 3.5, 7].flatMap((j) => (aim(corner, i, j) ? [0, 3.5, 7].map((k) => read(corner, k)) : BAND)),
    );
    if (Math.abs(probes[0]) === BAND && probes.every((value) => value === probes[0]))
      return probes[0] > 0 ? EMPTY : SOLID;
    const samples = new Int16Array(BRICK_SAMPLES).fill(BAND);
    for (let line = 0; line < 64; line++) {
      const first = stride[u] * (line & 7) + stride[v] * (line >> 3);
      if (aim(corner, line & 7, line >> 3))
        for (let k = 0; k < 8; k++) samples[first + stride[axis] * k] = read(corner, k);
    }
    return simplify(samples);
  });
}
