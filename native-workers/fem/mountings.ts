/** The ways in which a study holds its part, each with the load cases that it is for. */
import { studyError, type StudyPath } from '../../src-shared/errors.ts';
import type { FreeMotion } from '../../src-shared/results.ts';
import { type Load, supportsOf } from '../../src-shared/study.ts';
import { add, boundsOf, distance, dot, length, type Vec3 } from '../../src-shared/vector.ts';
import type { Model } from '../model/model.ts';
import { fieldAt, motionField } from './affine-field.ts';
import { type LoadBasis, loadBasis } from './load-basis.ts';
import type { LoadCase } from './loads/load.ts';
import type { Support } from './supports/support.ts';
import { resolveSupports } from './supports/supports.ts';

export interface Mounting {
  supports: Support[];
  /** Where they are in the study. */
  path: StudyPath;
  /** Inertia takes whatever drives these. */
  free: FreeMotion[];
  /** Places in the study's load cases. */
  cases: number[];
  /** Its numbers are places in `cases`. */
  basis?: LoadBasis;
}

/** A motion is driven from this share of the loads on, which rounded directions and facets do not reach. */
const DRIVEN = 3e-3;
/** Loads that cancel, such as a pressure all round, count by this share of their sizes. */
const GROSS_SHARE = 0.05;

/** Refuses a load that drives a free motion, before any mesh is made. */
export function resolveMountings(model: Model, loadCases: LoadCase[], warnings: string[]): Mounting[] {
  const { study } = model;
  const groups = Map.groupBy(loadCases.keys(), (c) => JSON.stringify(supportsOf(study, c)));
  return [...groups.values()].map((cases) => {
    const path = study.loadCases[cases[0]].supports ? ['loadCases', cases[0], 'supports'] : ['supports'];
    const held = resolveSupports(model, supportsOf(study, cases[0]), path);
    const mounting = { ...held, path, cases, basis: loadBasis(cases.map((c) => loadCases[c].terms)) };
    for (const c of model.hasStandIn ? [] : cases) checkBalance(model, mounting, loadCases[c], c);
    const idle = cases.filter((c) => !loadCases[c].inertiaRelief).map((c) => `"${loadCases[c].name}"`);
    if (held.free.length && idle.length) {
      const where = idle.length === loadCases.length ? '' : ` in ${idle.join(', ')}`;
      const what = held.supports.length
        ? `The supports leave a rigid motion free${where}: ${namesOf(held.free)}`
        : `The part has no support${where}`;
      warnings.push(`${what}. No load drives it, so the displacements are given without that motion.`);
    }
    return mounting;
  });
}

const namesOf = (motions: FreeMotion[]): string => motions.map(({ name }) => name).join('; ');

/** Whether the loads are a uniform acceleration along translations that are free, which inertia then cancels. */
function isFalling(loads: Load[], free: FreeMotion[]): boolean {
  const accelerations = loads.flatMap((load) => ('acceleration' in load ? [load.acceleration] : []));
  if (accelerations.length < loads.length) return false;
  const sum = accelerations.reduce(add);
  const along = free.flatMap(({ turn, shift }) => (length(turn) ? [] : dot(sum, shift) / length(shift)));
  return Math.hypot(...along) > (1 - DRIVEN ** 2) * length(sum);
}

function checkBalance(
  { domain, study }: Model,
  { supports, free, path }: Mounting,
  loadCase: LoadCase,
  place: number,
): void {
  if (loadCase.inertiaRelief && !free.length)
    throw studyError(
      ['loadCases', place, 'inertiaRelief'],
      `the supports hold every motion, so inertia has nothing to balance. Give load case "${loadCase.name}" its own "supports", such as [].`,
    );
  if (loadCase.inertiaRelief && isFalling(study.loadCases[place].loads, free))
    throw studyError(
      ['loadCases', place],
      `load case "${loadCase.name}" has only an acceleration, in which the part falls freely without stress. Add the forces that drive it.`,
    );
  if (loadCase.inertiaRelief || !free.length) return;
  const { min, max } = boundsOf(domain.positions);
  const corners = Array.from(
    { length: 8 },
    (_, n) => min.map((low, k) => ((n >> k) & 1 ? max[k] : low)) as Vec3,
  );
  const totals = loadCase.loads.map((load) => load.totals());
  const size = totals.reduce(
    (sum, { force, moment, gross = 0 }) =>
      sum + length(force) + length(moment) / distance(min, max) + GROSS_SHARE * gross,
    0,
  );
  const doubt = Math.max(DRIVEN, ...supports.map(({ slack }) => (slack?.angle ?? 0) / 2));
  const driven = free.filter((motion) => {
    const field = motionField(motion);
    const work = totals.reduce(
      (sum, one) => sum + dot(one.force, fieldAt(field, one.centre)) + dot(one.moment, motion.turn),
      0,
    );
    return (
      Math.abs(work) > doubt * size * Math.max(...corners.map((corner) => length(fieldAt(field, corner))))
    );
  });
  if (!driven.length) return;
  const cause = supports.length
    ? 'they leave a rigid motion free'
    : 'the part has no support, so every rigid motion is free';
  throw studyError(
    path,
    `${cause}, and load case "${loadCase.name}" drives ${namesOf(driven)}. Hold that, or give the case inertia relief.`,
  );
}
