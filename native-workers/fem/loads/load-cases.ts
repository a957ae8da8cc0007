/** From a study's loads to their kinds. */
import { studyError, type StudyPath } from '../../../src-shared/errors.ts';
import type { Load as LoadEntry } from '../../../src-shared/study.ts';
import { AXES, cross, length, normalize, scale, type Vec3 } from '../../../src-shared/vector.ts';
import type { Model } from '../../model/model.ts';
import { addFields, type AffineField, uniformField } from '../affine-field.ts';
import type { Inertia } from '../inertia.ts';
import { patchSurface } from '../surface-integral.ts';
import { bearingLoad } from './bearing.ts';
import { fluidLoad } from './fluid.ts';
import { forceLoad, remoteLoad } from './force.ts';
import type { Load, LoadCase, Terms } from './load.ts';
import { pressureLoad } from './pressure.ts';

type PatchEntry = Extract<LoadEntry, { patch: string }>;

function patchLoad(model: Model, entry: PatchEntry, path: StudyPath): Load {
  const surface = patchSurface(model, entry.patch);
  if ('force' in entry)
    return entry.at ? remoteLoad(surface, entry.force, entry.at) : forceLoad(surface, entry.force, [0, 0, 0]);
  if ('moment' in entry) return forceLoad(surface, [0, 0, 0], entry.moment);
  if ('pressure' in entry) return pressureLoad(surface, entry.pressure);
  if ('fluid' in entry) return fluidLoad(surface, entry.fluid);
  return bearingLoad(surface, entry.bearing, path);
}

/** In m/s², as the loads of a part that turns at that speed: ω² times the way from the axis. */
function centrifugal({ point, axis, rpm }: { point: Vec3; axis: Vec3; rpm: number }): AffineField {
  const omega = scale(normalize(axis), (rpm * Math.PI) / 30);
  const slopes = AXES.map((way) => scale(cross(cross(omega, way), omega), 1e-3));
  return { origin: point, value: [0, 0, 0], slopes };
}

/** What an entry adds to the terms of its case. `load` is its own, if it is on a patch. */
function termsOf(entry: LoadEntry, load?: Load): [string, number][] {
  const components = (name: string, values: number[]): [string, number][] =>
    values.map((value, k) => [`${name} ${k}`, value]);
  if ('acceleration' in entry) return components('acceleration', entry.acceleration);
  if ('temperatureChange' in entry) return [['temperature', entry.temperatureChange]];
  if ('rotation' in entry) return [[JSON.stringify({ ...entry.rotation, rpm: 1 }), entry.rotation.rpm ** 2]];
  if ('pressure' in entry) return [[`pressure on ${entry.patch}`, entry.pressure]];
  if ('bearing' in entry)
    return [[`bearing ${normalize(entry.bearing)} on ${entry.patch}`, length(entry.bearing)]];
  if ('fluid' in entry || !load) return [[JSON.stringify(entry), 1]];
  const { force, moment } = load.totals();
  return components(`force on ${entry.patch}`, [...force, ...moment]);
}

function resolveCase(
  model: Model,
  inertia: Inertia,
  entries: LoadEntry[],
  path: StudyPath,
): Omit<LoadCase, 'name' | 'weight' | 'inertiaRelief'> {
  const [loads, accelerations, terms] = [[] as Load[], [] as AffineField[], new Map() as Terms];
  entries.forEach((entry, j) => {
    const load = 'patch' in entry ? patchLoad(model, entry, [...path, j]) : undefined;
    if (load) loads.push(load);
    if ('acceleration' in entry) accelerations.push(uniformField(entry.acceleration));
    if ('rotation' in entry) accelerations.push(centrifugal(entry.rotation));
    for (const [key, amount] of termsOf(entry, load)) terms.set(key, (terms.get(key) ?? 0) + amount);
  });
  // Accelerations act as one, as they may cancel.
  if (accelerations.length)
    loads.push(...inertia.loads(accelerations.reduce(addFields)).filter(({ isZero }) => !isZero));
  const temperatureChange = terms.get('temperature') ?? 0;
  return {
    loads,
    terms,
    temperatureChange,
    thermalStrain: 1e-6 * (model.material.thermal?.expansion ?? 0) * temperatureChange,
  };
}

export function resolveLoadCases(model: Model, inertia: Inertia, warnings: string[]): LoadCase[] {
  const { loadCases, masses } = model.study;
  if (!loadCases.length) throw studyError(['loadCases'], 'the study has no load. Add a load case.');
  const cases = loadCases.map(({ name, weight = 1, inertiaRelief = false, loads: entries }, i) => {
    const resolved = resolveCase(model, inertia, entries, ['loadCases', i, 'loads']);
    if (!resolved.thermalStrain && resolved.loads.every((load) => load.isZero))
      throw studyError(['loadCases', i], `load case "${name}" has no load, or only loads of zero.`);
    warnings.push(...resolved.loads.flatMap((load) => load.warning ?? []));
    return { name, weight, inertiaRelief, ...resolved };
  });
  const moves =
    model.vibrates || cases.some((one) => one.inertiaRelief || one.loads.some((load) => load.field));
  if (masses?.length && !moves)
    warnings.push(
      'The carried masses load nothing, as no load case has an acceleration, a rotation or inertia relief.',
    );
  return cases;
}
