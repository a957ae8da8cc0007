/** No patch can follow a surface where it all but touches itself. There the samples are changed, so that it clearly does or does not. */
import { add, distance, dot, pointAt, subtract, type Vec3 } from '../../src-shared/vector.ts';
import type { TreeQuery } from '../geometry/triangle-tree.ts';
import type { Samples, SmoothField } from './smooth-field.ts';

/** In cells: the surface moves by this at the middle of a Gaussian of that width. */
const [SHIFT, WIDTH] = [0.15, 0.7];
/** In cells: the pinch is sought so far from a fold, in steps of that. */
const [SEARCH, PITCH] = [0.75, 0.25];

const cube = (reach: number): Vec3[] => {
  const side = Array.from({ length: 2 * reach + 1 }, (_, n) => n - reach);
  return side.flatMap((x) => side.flatMap((y) => side.map((z): Vec3 => [x, y, z])));
};

/** Where the field is flattest, close to its zero. */
function pinchNear(field: SmoothField, fold: Vec3): Vec3 {
  const tried = cube(SEARCH / PITCH).map((step) => {
    const point = add(fold, step.map((x) => PITCH * x) as Vec3);
    const gap = Math.abs(field.distance(point));
    return { point, flatness: field.slope * (1 + 2 * gap) };
  });
  return tried.reduce((a, b) => (b.flatness < a.flatness ? b : a)).point;
}

/** Blurs the samples round a point, which rounds a knife edge, and moves their surface outwards. */
function swell({ values, counts }: Samples, centre: Vec3, outwards: number): void {
  const steps = [1, counts[0], counts[0] * counts[1]];
  const changes = cube(Math.ceil(5 * WIDTH)).map((step) => {
    const sample = step.map((x, k) =>
      Math.max(3, Math.min(counts[k] - 4, x + Math.round(2 * centre[k]))),
    ) as Vec3;
    const at = dot(sample, steps as Vec3);
    const mean = steps.reduce((sum, one) => sum + values[at - one] + values[at + one], 0) / 6;
    const weight = Math.exp(-((distance(sample.map((x) => x / 2) as Vec3, centre) / WIDTH) ** 2) / 2);
    return { at, value: values[at] + weight * (mean - values[at] - outwards) };
  });
  for (const { at, value } of changes) values[at] = value;
}

/** Each pinch becomes metal or air, as it is in the `design`, which has the coordinates that `place` gives. */
export function mend(
  field: SmoothField,
  folds: Vec3[],
  design: TreeQuery,
  place: (point: Vec3) => Vec3,
): void {
  const done: Vec3[] = [];
  for (const fold of folds) {
    if (done.some((other) => distance(other, fold) < 2 * WIDTH)) continue;
    const pinch = pinchNear(field, fold);
    done.push(fold, pinch);
    design.closest(...place(pinch));
    const isMetal = dot(subtract(place(pinch), pointAt(design.point, 0)), design.normal()) < 0;
    swell(field.samples, pinch, isMetal ? SHIFT : -SHIFT);
  }
}
