/** A study of vibration needs no load, but every mesh is solved and shown under one. */
import type { LoadCase, Study } from '../../src-shared/study.ts';
import { boundsOf } from '../../src-shared/vector.ts';
import { between } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';

/** In m/s² along each axis, which comes to 1 g. */
const PULL = 9.81 / Math.sqrt(3);

/** The part's weight, askew so that it bends every way. A part without supports would only fall, so it spins slowly instead. */
export function standInCase({ supports }: Study, domain: Surface): LoadCase {
  const { min, max } = boundsOf(domain.positions);
  const load: LoadCase['loads'][number] = supports.length
    ? { acceleration: [-PULL, -PULL, -PULL] }
    : { rotation: { point: between(min, max, 0.5), axis: [1, 1, 1], rpm: 60 } };
  return { name: supports.length ? 'Stand-in, 1 g' : 'Stand-in, 60 rpm', loads: [load], inertiaRelief: true };
}
