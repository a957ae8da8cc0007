/** From a study's loads to their kinds. */
import { studyError, type StudyPath } from '../../../src-shared/errors.ts';
import type { Load as LoadEntry } from '../../../src-shared/study.ts';
import type { Model } from '../../model/model.ts';
import { patchSurface } from '../surface-integral.ts';
import { accelerationLoad } from './acceleration.ts';
import { bearingLoad } from './bearing.ts';
import { forceLoad } from './force.ts';
import type { Load, LoadCase } from './load.ts';
import { pressureLoad } from './pressure.ts';

function loadsOf(model: Model, entries: LoadEntry[], path: StudyPath): Load[] {
  const loads = entries.flatMap((entry, j) => {
    if ('acceleration' in entry) return [];
    const surface = patchSurface(model, entry.patch);
    if ('force' in entry) return forceLoad(surface, entry.force, [0, 0, 0]);
    if ('moment' in entry) return forceLoad(surface, [0, 0, 0], entry.moment);
    if ('pressure' in entry) return pressureLoad(surface, entry.pressure);
    return bearingLoad(surface, entry.bearing, [...path, j]);
  });
  // Accelerations act as one, as they may cancel.
  const accelerations = entries.flatMap((entry) => ('acceleration' in entry ? [entry.acceleration] : []));
  const weight = accelerationLoad(accelerations, model.material.density);
  return weight.isZero ? loads : [...loads, weight];
}

export function resolveLoadCases(model: Model, warnings: string[]): LoadCase[] {
  const { loadCases } = model.study;
  if (!loadCases.length) throw studyError(['loadCases'], 'the study has no load. Add a load case.');
  return loadCases.map(({ name, weight = 1, loads: entries }, i) => {
    const loads = loadsOf(model, entries, ['loadCases', i, 'loads']);
    if (loads.every((load) => load.isZero))
      throw studyError(['loadCases', i], `load case "${name}" has no load, or only loads of zero.`);
    warnings.push(...loads.flatMap((load) => load.warning ?? []));
    return { name, weight, loads };
  });
}
