/** The things in a study that can be pointed at, each known by its path in the study. */
import type { Fault } from '../../src-shared/api.ts';
import { STANDARD_GRAVITY } from '../../src-shared/loads.ts';
import type { Load, Shape, Study, StudyPath, Support } from '../../src-shared/study.ts';
import { length } from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import * as format from '../format.ts';
import { palette } from '../viewer/layer.ts';
import type { Unit } from '../../src-shared/quantity.ts';
import { kindOf } from './shapes.ts';
import { supportKindOf, supportSummary } from './supports.ts';
import type { SupportKind } from './supports.ts';

/** If a load is an object, its size is under `key`. `field` names the size where the title would not. */
export const loadKinds = {
  force: { title: 'Force', unit: 'N' },
  pressure: { title: 'Pressure', unit: 'MPa' },
  moment: { title: 'Moment', unit: 'N·mm' },
  bearing: { title: 'Bearing', unit: 'N' },
  fluid: { title: 'Fluid', unit: 'kg/m³', key: 'density', field: 'Density' },
  acceleration: { title: 'Acceleration', unit: 'm/s²' },
  rotation: { title: 'Spin', unit: 'rpm', key: 'rpm', field: 'Speed' },
  temperatureChange: { title: 'Heat', unit: 'K', field: 'Warmer by' },
} satisfies Record<string, { title: string; unit: Unit; key?: string; field?: string }>;

export type LoadKind = keyof typeof loadKinds;
export type ItemKind = LoadKind | SupportKind | 'mass' | 'keep' | 'avoid';
export type ToolKind = ItemKind | 'bolt';

export interface Item {
  /** The path, joined with dots. */
  key: string;
  path: StudyPath;
  kind: ItemKind;
  title: string;
  /** Its value, with the unit. */
  summary: string;
  color: string;
  patch?: string;
  support?: Support;
  load?: Load;
  mass?: NonNullable<Study['masses']>[number];
  /** Of a load, or of a support that only this case has. */
  loadCase?: number;
  /** The region, or the shape that cuts out the patch, and where that is in the study. */
  shape?: { value: Shape; path: StudyPath };
}

export const loadKindOf = (load: Load): LoadKind =>
  (Object.keys(loadKinds) as LoadKind[]).find((kind) => kind in load) ?? 'force';

/** From a load to its size. */
export function valueKeysOf(load: Load): string[] {
  const [kind, about] = [loadKindOf(load), loadKinds[loadKindOf(load)]];
  return 'key' in about ? [kind, about.key] : [kind];
}

export const valueOf = (load: Load): Vec3 | number =>
  valueKeysOf(load).reduce((node: unknown, key) => (node as Record<string, unknown>)[key], load) as
    Vec3 | number;

function loadSummary(load: Load): string {
  const value = valueOf(load);
  const size = typeof value === 'number' ? value : length(value);
  const { unit } = loadKinds[loadKindOf(load)];
  if (unit === 'N·mm') return `${format.number(size / 1000)} N·m`;
  return unit === 'N' ? format.force(size) : `${format.number(size)} ${unit}`;
}

export function itemsOf(study: Study): Item[] {
  const onPatch = (patch: string): Pick<Item, 'patch' | 'title' | 'shape'> => {
    const selector = study.patches[patch];
    const path = ['patches', patch];
    if ('within' in selector)
      return { patch, title: patch, shape: { value: selector.within, path: [...path, 'within'] } };
    if (!('facesWithin' in selector)) return { patch, title: patch };
    return { patch, title: patch, shape: { value: selector.facesWithin, path: [...path, 'facesWithin'] } };
  };
  const supportsAt = (list: Support[] = [], path: StudyPath, loadCase?: number): Omit<Item, 'key'>[] =>
    list.map((support, i) => ({
      path: [...path, i],
      kind: supportKindOf(support),
      summary: supportSummary(support),
      color: palette.support,
      support,
      loadCase,
      ...onPatch(support.patch),
    }));
  const supports = [
    ...supportsAt(study.supports, ['supports']),
    ...study.loadCases.flatMap((one, c) => supportsAt(one.supports, ['loadCases', c, 'supports'], c)),
  ];
  const masses = (study.masses ?? []).map((mass, i): Omit<Item, 'key'> => ({
    path: ['masses', i],
    kind: 'mass',
    summary: format.mass(mass.mass),
    color: palette.mass,
    mass,
    ...onPatch(mass.patch),
  }));
  const loads = study.loadCases.flatMap(({ loads }, loadCase) =>
    loads.map((load, i): Omit<Item, 'key'> => ({
      path: ['loadCases', loadCase, 'loads', i],
      kind: loadKindOf(load),
      summary: loadSummary(load),
      color: palette.load,
      load,
      loadCase,
      ...('patch' in load ? onPatch(load.patch) : { title: loadKinds[loadKindOf(load)].title }),
    })),
  );
  const regions = (['keep', 'avoid'] as const).flatMap((kind) =>
    (study[kind] ?? []).map((value, i): Omit<Item, 'key'> => ({
      path: [kind, i],
      kind,
      title: `${kind === 'keep' ? 'Keep' : 'Avoid'} ${i + 1}`,
      summary: kindOf(value),
      color: palette[kind],
      shape: { value, path: [kind, i] },
    })),
  );
  return [...supports, ...masses, ...loads, ...regions].map((item) => ({
    ...item,
    key: item.path.join('.'),
  }));
}

export const actsIn = (study: Study, item: Item, loadCase: number): boolean =>
  item.loadCase === undefined
    ? !(item.support && study.loadCases[loadCase]?.supports)
    : item.loadCase === loadCase;

/** All that there is to say of an item but its patch, for a report. */
export function inFull({ load, mass, summary }: Item): string {
  const point = mass?.at ?? (load && 'at' in load ? load.at : undefined);
  const at = point ? ` at ${format.vector(point)} mm` : '';
  if (!load) return summary + at;
  const [{ title, unit }, value] = [loadKinds[loadKindOf(load)], valueOf(load)];
  const main = `${title} ${Array.isArray(value) ? format.vector(value) : format.number(value)} ${unit}`;
  if ('rotation' in load)
    return `${main} about ${format.vector(load.rotation.axis)} through ${format.vector(load.rotation.point)} mm`;
  if (!('fluid' in load)) return main + at;
  return `${main} up to ${format.vector(load.fluid.level)} mm, under ${format.vector(load.fluid.gravity ?? STANDARD_GRAVITY)} m/s²`;
}

export const isUnder = (fault: Fault | undefined, path: StudyPath): boolean =>
  path.every((key, i) => fault?.path?.[i] === key);

export const isBlamed = (item: Item, fault: Fault | undefined): boolean =>
  isUnder(fault, item.path) || (item.patch !== undefined && isUnder(fault, ['patches', item.patch]));
