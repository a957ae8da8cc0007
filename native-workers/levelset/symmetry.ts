/** The symmetries of a design on its lattice: mirror planes, and repeats round an axis. */
import type { Study } from '../../src-shared/study.ts';
import { dot, normalize, type Vec3 } from '../../src-shared/vector.ts';
import type { Lattice } from '../records.ts';
import { toLattice } from './lattice.ts';
import { combine, type LevelSet } from './level-set.ts';
import { type Mirror, mirrored } from './mirror.ts';
import { repeated, type Repeats, turned } from './repeats.ts';

export type Symmetry = Mirror | Repeats;

/** The lattice has an axis along each normal, and along the axis of the repeats. Those come first. */
export function symmetriesOn(lattice: Lattice, entries: Study['symmetry'] = []): Symmetry[] {
  const axisAlong = (way: Vec3): number =>
    lattice.axes.findIndex((one) => Math.abs(dot(one, normalize(way))) > 0.9);
  return entries
    .toSorted((a, b) => +('normal' in a) - +('normal' in b))
    .map((entry) => {
      const point = toLattice(lattice, entry.point);
      if ('axis' in entry)
        return { axis: axisAlong(entry.axis), through: [...point] as Vec3, count: entry.repeats };
      return { axis: axisAlong(entry.normal), at: Math.round(point[axisAlong(entry.normal)]) };
    });
}

/** Copies the high side of each mirror plane, and the first sector of the repeats, to the rest. */
export const symmetrized = (levelSet: LevelSet, symmetries: Symmetry[]): LevelSet =>
  symmetries.reduce(
    (result, one) => ('at' in one ? mirrored(result, one, true) : repeated(result, one)),
    levelSet,
  );

/** The union of a level set and all its images. */
export const withImages = (levelSet: LevelSet, symmetries: Symmetry[]): LevelSet =>
  symmetries.reduce((all, one) => {
    const images =
      'at' in one
        ? [mirrored(all, one)]
        : Array.from({ length: one.count - 1 }, (_, n) => repeated(all, one, n + 1));
    return images.reduce((sum, image) => combine(sum, image, Math.min), all);
  }, levelSet);

/** Points as x, y, z, and then each of their images. */
export const imagesOf = (points: Float64Array, symmetries: Symmetry[]): Float64Array[] =>
  symmetries.reduceRight(
    (images, one) =>
      'at' in one
        ? [
            ...images,
            ...images.map((image) => image.map((x, i) => (i % 3 === one.axis ? 2 * one.at - x : x))),
          ]
        : Array.from({ length: one.count }, (_, n) => images.map((image) => turned(image, one, n))).flat(),
    [points],
  );
