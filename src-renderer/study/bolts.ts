/** Holes of one size, and what a bolt in a hole asks of the part. */
import type { DesignSurface, FaceGroup } from '../../src-shared/api.ts';
import { InputError } from '../../src-shared/errors.ts';
import type { Shape, Study, StudyPath } from '../../src-shared/study.ts';
import { cross, distance, dot, length, normalize, scale, subtract } from '../../src-shared/vector.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { centerOf } from '../viewer/camera.ts';
import { pick } from '../viewer/pick.ts';
import { addSupport, freeName, setAt } from './edits.ts';
import { boundsOfSurface, partLayers } from './setup-scene.ts';
import { shifted } from './shapes.ts';

type Bore = NonNullable<FaceGroup['cylinder']>;

/** In radii of the hole. A plain washer is twice as wide as its bolt (ISO 7089), and a socket for the head about the same. */
const [SEAT, WAY] = [1.9, 2];
/** In mm: the way starts this far off the seat, which so stays the CAD model's own face. */
const LIFT = 0.01;

/** All bores, or all shafts, of a diameter that one of `faces` has. */
export function similarFaces({ groups }: DesignSurface, faces: number[]): number[] {
  const picked = groups.flatMap((group) => (faces.includes(group.faces[0]) ? (group.cylinder ?? []) : []));
  const isLike = (group: FaceGroup): boolean =>
    picked.some(
      ({ radius, bore }) =>
        group.cylinder?.bore === bore &&
        Math.abs(group.cylinder.radius / radius - 1) < 0.005 &&
        isWhole(group),
    );
  return [...new Set([...faces, ...groups.filter(isLike).flatMap((group) => group.faces)])].sort(
    (a, b) => a - b,
  );
}

/** A fillet is a cylinder too, but goes a quarter of the way round. */
const isWhole = ({ area, cylinder }: FaceGroup): boolean =>
  !!cylinder && area > Math.PI * cylinder.radius * distance(cylinder.from, cylinder.to);

/** The seat to keep round a hole, and the ways to avoid at its open ends. */
function regionsOf(surface: DesignSurface, bore: Bore): { keep: Shape[]; avoid: Shape[] } {
  const { from, to, radius } = bore;
  const axis = normalize(subtract(to, from));
  const cylinder = (start: Vec3, end: Vec3, radii: number): Shape => ({
    cylinder: { from: start, to: end, radius: Number((radii * radius).toPrecision(3)) },
  });
  const avoid = [
    { end: from, way: scale(axis, -1) },
    { end: to, way: axis },
  ].flatMap(({ end, way }) => {
    const room = roomBeyond(surface, bore, end, way);
    return room > 2 * LIFT ? cylinder(shifted(end, way, LIFT), shifted(end, way, room - LIFT), WAY) : [];
  });
  return { keep: [cylinder(shifted(from, axis, -radius / 10), shifted(to, axis, radius / 10), SEAT)], avoid };
}

/** How far the way leads: out of the design space, or to the next hole on the same axis. A blind end has none. */
function roomBeyond(surface: DesignSurface, { from, to, radius }: Bore, end: Vec3, way: Vec3): number {
  const floor = pick(partLayers(surface), { from: centerOf({ min: from, max: to }), direction: way });
  if (floor && dot(subtract(floor.point, end), way) < 1.2 * radius) return 0;
  const { min, max } = boundsOfSurface(surface);
  const outside = way.reduce((sum, x, k) => sum + x * ((x > 0 ? max : min)[k] - end[k]), 0);
  const others = surface.groups.flatMap(({ cylinder }) =>
    cylinder?.bore && cylinder.radius < 1.3 * radius ? [cylinder.from, cylinder.to] : [],
  );
  const ahead = others
    .map((point) => subtract(point, end))
    .filter((arm) => length(cross(arm, way)) < radius / 10 && dot(arm, way) > radius / 10);
  return Math.min(Math.max(outside, 0) + 2 * radius, ...ahead.map((arm) => dot(arm, way)));
}

const boresAmong = ({ groups }: DesignSurface, faces: number[]): Bore[] =>
  groups.flatMap((group) => (group.cylinder?.bore && faces.includes(group.faces[0]) ? group.cylinder : []));

function addBoltRegions(study: Study, surface: DesignSurface, faces: number[]): void {
  for (const regions of boresAmong(surface, faces).map((bore) => regionsOf(surface, bore)))
    for (const kind of ['keep', 'avoid'] as const)
      if (regions[kind].length) (study[kind] ??= []).push(...regions[kind]);
}

function isBolted({ keep = [] }: Study, surface: DesignSurface, faces: number[]): boolean {
  const known = keep.map((shape) => JSON.stringify(shape));
  return boresAmong(surface, faces).some((bore) =>
    known.includes(JSON.stringify(regionsOf(surface, bore).keep[0])),
  );
}

/** Changes the faces of a patch. If it is that of bolts, their seats and ways follow its holes. */
export function changingFaces(
  study: Study,
  surface: DesignSurface,
  patch: string,
  change: (selector: { faces: number[] }) => void,
): void {
  const selector = study.patches[patch];
  if (!('faces' in selector)) return;
  const [before, bolted] = [selector.faces, isBolted(study, surface, selector.faces)];
  change(selector);
  if (!bolted) return;
  removeBoltRegions(
    study,
    surface,
    before.filter((face) => !selector.faces.includes(face)),
  );
  addBoltRegions(
    study,
    surface,
    selector.faces.filter((face) => !before.includes(face)),
  );
}

/** Those that the user has not changed. */
export function removeBoltRegions(study: Study, surface: DesignSurface, faces: number[]): void {
  const own = boresAmong(surface, faces).flatMap((bore) =>
    Object.values(regionsOf(surface, bore))
      .flat()
      .map((shape) => JSON.stringify(shape)),
  );
  for (const kind of ['keep', 'avoid'] as const) {
    const rest = study[kind]?.filter((shape) => !own.includes(JSON.stringify(shape)));
    setAt(study, [kind], rest?.length ? rest : undefined);
  }
}

/** Returns the path of its support. */
export function addBolt(study: Study, surface: DesignSurface, group: FaceGroup, loadCase: number): StudyPath {
  if (!group.cylinder?.bore || !isWhole(group)) throw new InputError('A bolt needs a hole. Click its wall.');
  const patch = freeName('Bolt', Object.keys(study.patches));
  study.patches[patch] = { faces: [...group.faces] };
  addBoltRegions(study, surface, group.faces);
  return addSupport(study, loadCase, { patch, fix: 'xyz' });
}
