import type { z } from 'zod';
import { MISSING_THERMAL_DATA, resolveProcess } from './casting.ts';
import { InputError, studyError, type StudyPath } from './errors.ts';
import { MAX_SHAPE_NESTING } from './limits.ts';
import { resolveMaterial } from './materials.ts';
import { studySchema, type Shape } from './study-schema.ts';
import { suggest } from './suggest.ts';

export { MAX_SHAPE_NESTING, type Shape, studyError, type StudyPath, studySchema };
export type Study = z.infer<typeof studySchema>;
export type PatchSelector = Study['patches'][string];
export type Support = Study['supports'][number];
export type LoadCase = Study['loadCases'][number];
export type Load = LoadCase['loads'][number];
export type Goal = NonNullable<Study['goal']>;
export type DisplacementBound = NonNullable<Goal['displacements']>[number];
export type Symmetry = NonNullable<Study['symmetry']>[number];
export type Casting = NonNullable<Study['casting']>;

/** Each nested shape is an object and a list; a few more levels lead to the outermost one. */
export const MAX_JSON_DEPTH = 2 * MAX_SHAPE_NESTING + 6;
export const NESTING_MESSAGE = `nested too deeply. Shapes may nest ${MAX_SHAPE_NESTING} levels.`;

/** Checks a study and returns it as written: no defaults are filled in. */
export function parseStudy(value: unknown): Study {
  if (!isObject(value)) throw studyError([], 'a study must be a JSON object.');
  checkStructure(value, []);
  const result = studySchema.safeParse(value, { error: describeIssue });
  if (!result.success) throw firstError(result.error.issues, []);
  checkNames(result.data);
  checkGoal(result.data);
  checkHeating(result.data);
  checkCasting(result.data);
  if (result.data.optimizer?.holes === false && result.data.optimizer.method === 'removal') {
    throw studyError(['optimizer', 'holes'], 'the method "removal" does nothing but open holes.');
  }
  return result.data;
}

export const supportsOf = (study: Study, loadCase: number): Support[] =>
  study.loadCases[loadCase]?.supports ?? study.supports;

export const hasLimits = (goal: Goal | undefined): boolean =>
  !!(
    goal?.safetyFactor ||
    goal?.maxDisplacement ||
    goal?.displacements?.length ||
    goal?.minFrequency ||
    goal?.bucklingFactor
  );

export type Aim = 'compliance' | 'mass' | 'frequency';

export const aimOf = (goal: Goal | undefined): Aim | undefined =>
  goal && ('maximize' in goal ? goal.maximize : goal.minimize);

/** The share of the design space that the goal asks for, if it does. */
export const volumeFractionOf = (goal: Goal | undefined): number | undefined =>
  goal && 'volumeFraction' in goal ? goal.volumeFraction : undefined;

export const isAboutVibration = (goal: Goal | undefined): boolean =>
  !!goal?.minFrequency || aimOf(goal) === 'frequency';

/** The files that a study names, each once and spelled as the study does. */
export function studyFiles(study: Study): string[] {
  const selectors = Object.values(study.patches).flatMap((patch): Shape[] => {
    if ('within' in patch) return [patch.within];
    if ('facesWithin' in patch) return [patch.facesWithin];
    return 'file' in patch ? [patch] : [];
  });
  const regions = [study.start ?? [], study.keep ?? [], study.avoid ?? []].flat();
  return [
    ...new Set(
      [study.designSpace, ...regions, ...selectors, study.loadTable ?? []].flat().flatMap(shapeFiles),
    ),
  ];
}

function shapeFiles(shape: Shape): string[] {
  if ('file' in shape) return [shape.file];
  if ('union' in shape) return shape.union.flatMap(shapeFiles);
  if ('intersection' in shape) return shape.intersection.flatMap(shapeFiles);
  return 'difference' in shape ? shape.difference.flatMap(shapeFiles) : [];
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Refuses what the schema cannot: nesting that would overflow its stack, and a key that it would drop. */
function checkStructure(value: unknown, path: StudyPath): void {
  if (typeof value !== 'object' || value === null) return;
  if (path.length >= MAX_JSON_DEPTH) throw studyError(path.slice(0, 1), NESTING_MESSAGE);
  for (const [key, entry] of Object.entries(value)) {
    if (key === '__proto__') throw studyError([...path, key], 'this name is reserved.');
    checkStructure(entry, [...path, Array.isArray(value) ? Number(key) : key]);
  }
}

const TYPE_NAMES: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in quotes',
  array: 'a list',
  boolean: 'true or false',
};

function describeIssue(issue: z.core.$ZodRawIssue): string | undefined {
  const { input } = issue;
  if (input === undefined) return 'this key is required.';
  const found =
    typeof input === 'object' && input
      ? Array.isArray(input)
        ? 'a list'
        : 'an object'
      : JSON.stringify(input);
  switch (issue.code) {
    case 'invalid_type':
      if (typeof input === 'number' && !Number.isFinite(input)) return 'must be a finite number.';
      return `must be ${TYPE_NAMES[issue.expected] ?? 'an object'}, not ${found.slice(0, 60)}.`;
    case 'too_small':
      if (typeof input !== 'number') return 'must not be empty.';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}, not ${found}.`;
    case 'too_big':
      if (typeof input !== 'number') return `must be at most ${issue.maximum} characters long.`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}, not ${found}.`;
    case 'invalid_value':
      return `must be ${issue.values.map((value) => JSON.stringify(value)).join(' or ')}, not ${found.slice(0, 60)}.`;
    default:
      return undefined;
  }
}

/** A misspelt key also shows as a missing one, so unknown keys go first. */
function firstError(issues: readonly z.core.$ZodIssue[], base: StudyPath): InputError {
  const issue = issues.find(({ code }) => code === 'unrecognized_keys') ?? issues[0];
  const path = [...base, ...(issue.path as StudyPath)];
  if (issue.code === 'unrecognized_keys') {
    return new InputError(studyError(path, issue.message).message, [...path, issue.keys[0]]);
  }
  if (issue.code === 'invalid_union') {
    const misfits = issue.errors.map(misfit);
    const meant = issue.errors.filter((_, i) => misfits[i] === Math.min(...misfits));
    if (meant.length === 1) return firstError(meant[0], path);
  }
  return studyError(path, issue.message);
}

/** How badly a value fits one option of a choice: the number of its keys that the option does not know. */
function misfit(issues: readonly z.core.$ZodIssue[]): number {
  const own = issues.find(({ path }) => path.length === 0);
  // A goal is taken to minimize, unless it rightly says otherwise.
  if (!own)
    return Math.max(
      0,
      ...issues.map(({ path }) => ({ minimize: 0.25, maximize: 0.5 })[String(path[0])] ?? 0),
    );
  return own.code === 'unrecognized_keys' ? own.keys.length : Infinity;
}

function checkNames(study: Study): void {
  const patches = Object.keys(study.patches);
  if (patches.some((name) => !name.trim())) throw studyError(['patches'], 'a patch needs a name.');
  const checkPatch = (name: string, path: StudyPath): void => {
    if (Object.hasOwn(study.patches, name)) return;
    throw studyError(path, `unknown patch "${name}". ${suggest(name, patches)}`);
  };
  const checkAll = (entries: object[] | undefined, path: StudyPath): void =>
    entries?.forEach((entry, i) => 'patch' in entry && checkPatch(`${entry.patch}`, [...path, i, 'patch']));
  checkAll(study.supports, ['supports']);
  const seen = new Set<string>();
  study.loadCases.forEach(({ name, loads, supports }, i) => {
    if (seen.has(name)) throw studyError(['loadCases', i, 'name'], `two load cases are named "${name}".`);
    seen.add(name);
    checkAll(loads, ['loadCases', i, 'loads']);
    checkAll(supports, ['loadCases', i, 'supports']);
  });
  checkAll(study.masses, ['masses']);
  checkAll(study.goal?.displacements, ['goal', 'displacements']);
  study.goal?.exempt?.forEach((name, i) => checkPatch(name, ['goal', 'exempt', i]));
  study.casting?.feeders?.forEach((name, i) => checkPatch(name, ['casting', 'feeders', i]));
  // The cases of a table are checked for once it is read.
  study.goal?.displacements?.forEach(({ loadCase }, i) => {
    if (loadCase !== undefined && !seen.has(loadCase) && !study.loadTable)
      throw studyError(
        ['goal', 'displacements', i, 'loadCase'],
        `unknown load case "${loadCase}". ${suggest(loadCase, [...seen])}`,
      );
  });
}

function checkHeating({ loadCases, material }: Study): void {
  const { name, thermal } = resolveMaterial(material);
  loadCases.forEach(({ loads }, i) => {
    const j = loads.findIndex((load) => 'temperatureChange' in load);
    if (j >= 0 && !thermal)
      throw studyError(
        ['loadCases', i, 'loads', j],
        `the material "${name}" has no thermal expansion. Give it "thermal", or take a library alloy.`,
      );
  });
}

function checkGoal({ goal, material, optimizer, casting, masses, loadCases, loadTable }: Study): void {
  if (goal && casting?.residualStress && !goal.safetyFactor)
    throw studyError(
      ['casting', 'residualStress'],
      'counts only against a safety factor. Give the goal a "safetyFactor".',
    );
  if (!goal) return;
  const limited = hasLimits(goal);
  if (aimOf(goal) === 'mass' && !limited)
    throw studyError(
      ['goal'],
      'the lightest part needs a limit: "safetyFactor", "maxDisplacement", "displacements", "minFrequency" or "bucklingFactor".',
    );
  const isLoaded = loadCases.length > 0 || !!loadTable;
  if (isAboutVibration(goal) && !isLoaded && !masses?.length)
    throw studyError(
      ['goal'],
      'a part with nothing to carry gets its highest frequency by shrinking onto its supports. Add "masses", or a load case.',
    );
  const onLoads = (['safetyFactor', 'maxDisplacement', 'bucklingFactor'] as const).find((key) => goal[key]);
  if (isAboutVibration(goal) && !isLoaded && (onLoads || goal.displacements?.length))
    throw studyError(['goal', onLoads ?? 'displacements'], 'this limit needs a load case.');
  const { name, yieldStrength } = resolveMaterial(material);
  if (goal.safetyFactor && !yieldStrength)
    throw studyError(
      ['goal', 'safetyFactor'],
      `the material "${name}" has no yield strength. Give it "yieldStrength".`,
    );
  if ((limited || aimOf(goal) === 'frequency') && optimizer?.method === 'removal')
    throw studyError(
      ['optimizer', 'method'],
      '"removal" cannot add material to meet a limit. Use "levelset".',
    );
}

function checkCasting({ casting = {}, material }: Study): void {
  const { name, thermal } = resolveMaterial(material);
  const { draw, draftAngle, minWall = 0, maxWall = Infinity } = casting;
  const refuse = (key: keyof Casting, cause: string): InputError => studyError(['casting', key], cause);
  if (draftAngle && !draw) throw refuse('draftAngle', 'a draft angle needs a direction. Add "draw".');
  if (minWall >= maxWall) throw refuse('minWall', `must be below "maxWall", which is ${maxWall} mm.`);
  if (2 * (casting.fillet ?? 0) >= maxWall)
    throw refuse(
      'fillet',
      `no wall under "maxWall", which is ${maxWall} mm, has room for this radius on both sides.`,
    );
  if (casting.throughHoles === false && !draw)
    throw refuse('throughHoles', 'a web lies across a direction. Add "draw".');
  if (draw?.parting && draw.mould === 'single')
    throw studyError(
      ['casting', 'draw', 'parting'],
      'a single mould closes on the underside of the design space. Leave this out, or choose a split mould.',
    );
  if (!thermal) {
    if (casting.feeders?.length) throw refuse('feeders', `the material "${name}" ${MISSING_THERMAL_DATA}`);
    const keys = ['process', 'pouringTemperature', 'mouldTemperature', 'heatTransfer'] as const;
    const asked = casting.residualStress ? 'residualStress' : keys.find((key) => casting[key] !== undefined);
    if (asked) throw refuse(asked, `the material "${name}" ${MISSING_THERMAL_DATA}`);
    return;
  }
  const { solidus, liquidus } = thermal;
  const { pouringTemperature, mouldTemperature } = resolveProcess(thermal, casting);
  if (solidus > liquidus)
    throw studyError(['material', 'thermal', 'solidus'], `must not be above the liquidus of ${liquidus} °C.`);
  if (pouringTemperature < liquidus)
    throw refuse('pouringTemperature', `must be at least the liquidus of ${name}, ${liquidus} °C.`);
  if (mouldTemperature > solidus - 10)
    throw refuse(
      'mouldTemperature',
      `${mouldTemperature} °C is too hot for ${name} to freeze. Set it at least 10 K below the solidus of ${solidus} °C.`,
    );
}
