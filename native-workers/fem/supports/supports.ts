/** From a study's supports to their kinds. */
import type { StudyPath } from '../../../src-shared/errors.ts';
import type { FreeMotion } from '../../../src-shared/results.ts';
import type { Support as SupportEntry } from '../../../src-shared/study.ts';
import type { Model } from '../../model/model.ts';
import { freeMotions } from '../rigid-motion.ts';
import { areaAndCentre, type PatchSurface, patchSurface } from '../surface-integral.ts';
import { fixedSupport } from './fixed.ts';
import { cylindricalSupport, frictionlessSupport } from './guided.ts';
import { pivotSupport, springSupport } from './spread.ts';
import type { Support } from './support.ts';

function supportOf({ domain }: Model, entry: SupportEntry, surface: PatchSurface, path: StudyPath): Support {
  const { patch } = entry;
  if ('pivot' in entry) return pivotSupport(patch, entry.pivot);
  if ('spring' in entry)
    return springSupport(
      patch,
      Array.isArray(entry.spring) ? entry.spring : [entry.spring, entry.spring, entry.spring],
    );
  if (Array.isArray(entry.fix)) return cylindricalSupport(domain, surface, entry.fix, path);
  return entry.fix === 'normal' ? frictionlessSupport(domain, surface) : fixedSupport(patch, entry.fix);
}

/** With the rigid motions that they leave to the CAD model. `path` is that of the list. */
export function resolveSupports(
  model: Model,
  entries: SupportEntry[],
  path: StudyPath,
): { supports: Support[]; free: FreeMotion[] } {
  const { positions, triangles } = model.domain;
  const placed = entries.map((entry, i) => {
    const surface = patchSurface(model, entry.patch);
    const support = {
      ...supportOf(model, entry, surface, [...path, i]),
      centre: areaAndCentre(surface).centre,
    };
    const corners = [...surface.triangles].flatMap((t) => [...triangles.subarray(3 * t, 3 * t + 3)]);
    return { support, slack: support.slack, restraints: support.restraints([...new Set(corners)], surface) };
  });
  return { supports: placed.map(({ support }) => support), free: freeMotions(positions, placed) };
}
