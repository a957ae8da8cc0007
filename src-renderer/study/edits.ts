/** Changes to a study. Each works in place, on a copy that the study store makes and then validates. */
import type { FaceGroup } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import { aimOf, hasLimits } from '../../src-shared/study.ts';
import type { Load, LoadCase, Study, StudyPath, Support } from '../../src-shared/study.ts';
import { add, normalize, scale, subtract } from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { itemsOf, loadKinds } from './items.ts';
import type { Item, ItemKind } from './items.ts';
import { tidy } from '../../src-shared/quantity.ts';
import { primitiveAt } from './shapes.ts';
import type { Primitive } from './shapes.ts';
import { newSupport, supportKinds } from './supports.ts';
import type { SupportKind } from './supports.ts';

/** Where the user clicked on the design space. */
export interface Spot {
  group: FaceGroup;
  point: Vec3;
  normal: Vec3;
}

type Node = Record<string | number, unknown>;

/** Makes the objects on the way; `undefined` takes the key out, and makes none. */
export function setAt(study: Study, path: StudyPath, value: unknown): void {
  const into = (node: Node, key: string | number): Node =>
    (value === undefined ? (node[key] ?? {}) : (node[key] ??= {})) as Node;
  const parent = path.slice(0, -1).reduce(into, study as Node);
  const key = path[path.length - 1];
  if (value !== undefined) parent[key] = value;
  else if (Array.isArray(parent)) parent.splice(Number(key), 1);
  else Reflect.deleteProperty(parent, key);
}

export function freeName(stem: string, taken: string[]): string {
  let n = 1;
  while (taken.includes(`${stem} ${n}`)) n++;
  return `${stem} ${n}`;
}

export const rounded = (vector: Vec3): Vec3 => vector.map((value) => tidy(Number(value.toFixed(3)))) as Vec3;

export function addLoadCase(study: Study): number {
  const name = freeName(
    'Load case',
    study.loadCases.map((loadCase) => loadCase.name),
  );
  return study.loadCases.push({ name, loads: [] }) - 1;
}

export function copyLoadCase(study: Study, place: number): number {
  const copy = addLoadCase(study);
  study.loadCases[copy] = { ...structuredClone(study.loadCases[place]), name: study.loadCases[copy].name };
  return copy;
}

export function renameLoadCase(study: Study, place: number, name: string): void {
  for (const bound of study.goal?.displacements ?? [])
    if (bound.loadCase === study.loadCases[place].name) bound.loadCase = name;
  study.loadCases[place].name = name;
}

/** A case of a name that the study has takes the place of its loads. */
export function mergeLoadCases(study: Study, cases: LoadCase[]): void {
  for (const one of cases) {
    const known = study.loadCases.find(({ name }) => name === one.name);
    if (known) Object.assign(known, one);
    else study.loadCases.push(one);
  }
}

export function addLoad(study: Study, loadCase: number, load: Load): StudyPath {
  const at = study.loadCases[loadCase] ? loadCase : addLoadCase(study);
  return ['loadCases', at, 'loads', study.loadCases[at].loads.push(load) - 1];
}

/** To the load case if that has supports of its own. */
export function addSupport(study: Study, loadCase: number, support: Support): StudyPath {
  const own = study.loadCases[loadCase]?.supports;
  return [...(own ? ['loadCases', loadCase] : []), 'supports', (own ?? study.supports).push(support) - 1];
}

/** Of a cylinder, without the noise of its fit. */
export function axisOf({ cylinder }: FaceGroup): { point: Vec3; axis: Vec3 } {
  const { from, to } = cylinder as NonNullable<FaceGroup['cylinder']>;
  return {
    point: rounded(from),
    axis: normalize(subtract(to, from)).map((x) => tidy(Number(x.toFixed(6)))) as Vec3,
  };
}

/** A sleeve round a bore to keep, the way along its axis to avoid, and elsewhere a box. */
function regionAt(kind: 'keep' | 'avoid', { group, point }: Spot, diagonal: number): Primitive {
  if (!group.cylinder?.bore) return primitiveAt('box', point, diagonal / 12);
  const { from, to, radius } = group.cylinder;
  const beyond = scale(normalize(subtract(to, from)), kind === 'avoid' ? 2 * radius : 0);
  const wider = Number((radius * (kind === 'keep' ? 1.6 : 0.95)).toPrecision(3));
  return { cylinder: { from: rounded(subtract(from, beyond)), to: rounded(add(to, beyond)), radius: wider } };
}

/** Adds an item on the spot, with a value to start from, and returns its path. `top` is the design space's highest z. */
export function addItem(
  study: Study,
  kind: Exclude<ItemKind, 'acceleration' | 'temperatureChange'>,
  spot: Spot,
  { loadCase, diagonal, top }: { loadCase: number; diagonal: number; top: number },
): StudyPath {
  if (kind === 'keep' || kind === 'avoid')
    return [kind, (study[kind] ??= []).push(regionAt(kind, spot, diagonal)) - 1];
  const { faces, cylinder } = spot.group;
  const axis = cylinder && normalize(subtract(cylinder.to, cylinder.from));
  if (!axis && (kind === 'pin' || kind === 'rotation'))
    throw new InputError(`${kind === 'pin' ? 'A pin' : 'The axis'} needs a bore or a shaft. Click its wall.`);
  if (kind === 'rotation')
    return addLoad(study, loadCase, { rotation: { ...axisOf(spot.group), rpm: 3000 } });
  const { title } = kind === 'mass' ? { title: 'Mass' } : { ...loadKinds, ...supportKinds }[kind];
  const patch = freeName(title, Object.keys(study.patches));
  study.patches[patch] = { faces: [...faces] };
  if (kind === 'mass') return ['masses', (study.masses ??= []).push({ patch, mass: 1 }) - 1];
  if (kind in supportKinds) return addSupport(study, loadCase, newSupport(kind as SupportKind, patch));
  if (kind === 'pressure') return addLoad(study, loadCase, { patch, pressure: 1 });
  if (kind === 'fluid')
    return addLoad(study, loadCase, {
      patch,
      fluid: { density: 1000, level: rounded(spot.point.with(2, top) as Vec3) },
    });
  if (kind === 'moment')
    return addLoad(study, loadCase, { patch, moment: scale(rounded(axis ?? spot.normal), 1e4) });
  const across: Vec3 = axis && Math.abs(axis[2]) > 0.7 ? [1, 0, 0] : [0, 0, -1];
  const push = rounded(scale(axis ? across : scale(spot.normal, -1), 1000));
  return addLoad(study, loadCase, kind === 'force' ? { patch, force: push } : { patch, bearing: push });
}

/** Adds the faces to a patch of picked faces, or takes them out if they are all in it. */
export function toggleFaces(study: Study, patch: string, faces: number[]): void {
  const selector = study.patches[patch];
  if (!('faces' in selector)) return;
  const others = selector.faces.filter((face) => !faces.includes(face));
  const picked = faces.every((face) => selector.faces.includes(face));
  if (picked && !others.length)
    throw new InputError('This is its only face. Pick another first, or delete it.');
  selector.faces = picked ? others : [...others, ...faces].sort((a, b) => a - b);
}

const exemptIn = ({ goal }: Study): string[] => goal?.exempt ?? [];

export function setExempt(study: Study, patch: string, exempt: boolean): void {
  const names = [...exemptIn(study).filter((name) => name !== patch), ...(exempt ? [patch] : [])];
  setAt(study, ['goal', 'exempt'], names.length ? names : undefined);
}

const feedersIn = ({ casting }: Study): string[] => casting?.feeders ?? [];

/** A patch that has no other use goes with its feeder. */
export function setFeeder(study: Study, patch: string, fed: boolean): void {
  const names = [...feedersIn(study).filter((name) => name !== patch), ...(fed ? [patch] : [])];
  setAt(study, ['casting', 'feeders'], names.length ? names : undefined);
  release(study, [patch]);
}

/** On a patch of its own, round the spot. */
export function addFeeder(study: Study, { point, normal }: Spot, diagonal: number): void {
  const patch = freeName('Feeder', Object.keys(study.patches));
  study.patches[patch] = { within: primitiveAt('sphere', point, diagonal / 16), facing: rounded(normal) };
  setFeeder(study, patch, true);
}

function release(study: Study, patches: (string | undefined)[]): void {
  const used = [...itemsOf(study), ...(study.goal?.displacements ?? [])].map(({ patch }) => patch);
  for (const patch of patches) {
    if (patch === undefined || used.includes(patch) || feedersIn(study).includes(patch)) continue;
    setAt(study, ['patches', patch], undefined);
    setExempt(study, patch, false);
  }
}

/** Makes a change, then drops the patches that it left without a use. */
export function releasingPatches(study: Study, change: () => void): void {
  const before = [...itemsOf(study).map(({ patch }) => patch), ...feedersIn(study)];
  change();
  release(study, before);
}

/** A load case takes the limits that are for it alone with it, and so the goal if that has no other. */
export function removeAt(study: Study, path: Item['path']): void {
  const gone =
    path[0] === 'loadCases' && path.length === 2 ? study.loadCases[Number(path[1])].name : undefined;
  const bounds = study.goal?.displacements?.filter(({ loadCase }) => gone === undefined || loadCase !== gone);
  setAt(study, ['goal', 'displacements'], bounds?.length ? bounds : undefined);
  if (aimOf(study.goal) === 'mass' && !hasLimits(study.goal)) delete study.goal;
  releasingPatches(study, () => setAt(study, path, undefined));
  if (!study.masses?.length) delete study.masses;
}

export function renamePatch(study: Study, from: string, to: string): void {
  if (from !== to && Object.hasOwn(study.patches, to))
    throw new InputError(`Another surface is named “${to}”.`);
  for (const item of itemsOf(study)) if (item.patch === from) setAt(study, [...item.path, 'patch'], to);
  for (const bound of study.goal?.displacements ?? []) if (bound.patch === from) bound.patch = to;
  if (exemptIn(study).includes(from))
    setAt(
      study,
      ['goal', 'exempt'],
      exemptIn(study).map((name) => (name === from ? to : name)),
    );
  if (study.casting?.feeders)
    study.casting.feeders = feedersIn(study).map((name) => (name === from ? to : name));
  study.patches = Object.fromEntries(
    Object.entries(study.patches).map(([name, selector]) => [name === from ? to : name, selector]),
  );
}
