/** Patches as solids in Open CASCADE's own text format. It is read as it stands, while STEP would be healed face by face. */
import { cross, dot, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { DisjointSets, membersOf } from '../geometry/topology.ts';
import { DEGREE, lineAt, ORDER } from './bezier.ts';
import type { Patch, Seam } from './patchwork.ts';

/** In mm. Seams are the very borders of their patches, so this is only for rounding. */
const TOLERANCE = '1e-07';
const KNOTS = `0 ${ORDER} 1 ${ORDER}`;

/** Each shell with about its volume, which is negative for that of a void. */
function shellsOf(patches: Patch[]): { members: number[]; volume: number }[] {
  const [sets, owners] = [new DisjointSets(patches.length), new Map<Seam, number>()];
  patches.forEach(({ borders }, n) => {
    for (const { seam } of borders) {
      sets.join(n, owners.get(seam) ?? n);
      owners.set(seam, n);
    }
  });
  return membersOf(sets.labels()).map((members) => {
    const [anchor] = patches[members[0]].net;
    const frames = members.flatMap((n) =>
      [0.21, 0.79].flatMap((v) => [0.21, 0.79].map(lineAt(patches[n].net, v))),
    );
    const volume = frames.reduce(
      (sum, { point, du, dv }) => sum + dot(subtract(point, anchor), cross(du, dv)),
      0,
    );
    return { members, volume: volume / 12 };
  });
}

/** A compound of solids. Every void is taken to be in the largest. `place` gives a point in mm. */
export function brepText(patches: Patch[], place: (point: Vec3) => Vec3): string {
  const listed = (points: Vec3[]): string => points.flatMap(place).join(' ');
  // For each seam its curves in the two patches. Curves and surfaces are numbered from 1.
  const [flat, uses] = [[] as string[], new Map<Seam, string[]>()];
  patches.forEach(({ borders }, n) => {
    for (const { seam, from, to } of borders) {
      const curve = flat.push(`7 0 0 1 2 2 ${from.join(' ')} ${to.join(' ')} 0 2 1 2`);
      uses.set(seam, [...(uses.get(seam) ?? []), `2 ${curve} ${n + 1} 0 0 1`]);
    }
  });

  const shapes: { head: string; members: [sign: string, shape: number][] }[] = [];
  const add = (head: string, members: [string, number][] = []): number => shapes.push({ head, members }) - 1;
  const [vertices, edges] = [new Map<string, number>(), new Map<Seam, number>()];
  for (const [seam, curves] of uses) {
    const [first, last] = seam.ends.map((name, end) => {
      if (!vertices.has(name))
        vertices.set(name, add(`Ve\n${TOLERANCE}\n${listed([seam.curve[end * DEGREE]])}\n0 0\n\n0101101`));
      return vertices.get(name) as number;
    });
    const head = `Ed\n${TOLERANCE} 1 1 0\n1 ${edges.size + 1} 0 0 1\n${curves.join('\n')}\n0\n\n0101000`;
    edges.set(
      seam,
      add(head, [
        ['+', first],
        ['-', last],
      ]),
    );
  }
  const faces = patches.map(({ borders }, n) => {
    const wire = add(
      'Wi\n\n0101100',
      borders.map(({ seam, forward }) => [forward ? '+' : '-', edges.get(seam) as number]),
    );
    return add(`Fa\n0 ${TOLERANCE} ${n + 1} 0\n\n0101000`, [['+', wire]]);
  });
  const forward = (members: number[]): [string, number][] => members.map((member) => ['+', member]);
  const shells = shellsOf(patches)
    .sort((a, b) => b.volume - a.volume)
    .map(({ members, volume }) => ({
      volume,
      shape: add('Sh\n\n0101100', forward(members.map((n) => faces[n]))),
    }));
  const voids = shells.flatMap(({ volume, shape }) => (volume < 0 ? shape : []));
  const solids = shells
    .filter(({ volume }) => volume > 0)
    .map(({ shape }, n) => add('So\n\n0100000', forward([shape, ...(n ? [] : voids)])));
  add('Co\n\n1100000', forward(solids));

  return [
    '\nCASCADE Topology V1, (c) Matra-Datavision\nLocations 0',
    `Curve2ds ${flat.length}`,
    ...flat,
    `Curves ${uses.size}`,
    ...[...uses.keys()].map(({ curve }) => `7 0 0 ${DEGREE} ${ORDER} 2 ${listed(curve)} ${KNOTS}`),
    `Polygon3D 0\nPolygonOnTriangulations 0\nSurfaces ${patches.length}`,
    ...patches.map(
      ({ net }) => `9 0 0 0 0 ${DEGREE} ${DEGREE} ${ORDER} ${ORDER} 2 2 ${listed(net)} ${KNOTS} ${KNOTS}`,
    ),
    `Triangulations 0\n\nTShapes ${shapes.length}`,
    // Shapes are numbered from the end.
    ...shapes.map(
      ({ head, members }) =>
        `${head}\n${members.map(([sign, n]) => `${sign}${shapes.length - n} 0 `).join('')}*`,
    ),
    '\n+1 0\n',
  ].join('\n');
}
