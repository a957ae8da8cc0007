/** From a study's supports to their kinds. */
import { studyError } from '../../../src-shared/errors.ts';
import type { Support as SupportEntry } from '../../../src-shared/study.ts';
import type { Model } from '../../model/model.ts';
import { freeMotions } from '../rigid-motion.ts';
import { patchSurface } from '../surface-integral.ts';
import { fixedSupport } from './fixed.ts';
import type { Support } from './support.ts';

const supportOf = (entry: SupportEntry): Support => fixedSupport(entry.patch, entry.fix);

/** Refuses supports that leave a rigid motion free, before any mesh is made. */
export function resolveSupports(model: Model): Support[] {
  const { positions, triangles } = model.domain;
  const supports = model.study.supports.map(supportOf);
  if (!supports.length)
    throw studyError(['supports'], 'the part has no support, so every rigid motion is free.');
  const restraints = supports.flatMap((support) => {
    const surface = patchSurface(model, support.patch);
    const corners = [...surface.triangles].flatMap((t) => [...triangles.subarray(3 * t, 3 * t + 3)]);
    return support.restraints([...new Set(corners)], surface);
  });
  const free = freeMotions(positions, restraints);
  if (free.length) throw studyError(['supports'], `they leave a rigid motion free: ${free.join('; ')}.`);
  return supports;
}
