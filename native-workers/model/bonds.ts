/**
 * Fills the play of an assembly. The shape is numbered first and the filling is added to it, so that its faces stay
 * where they are and keep their ids.
 */
import { cross, dot, normalize, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { combine } from '../geometry/boolean.ts';
import { pressed, type Contact } from '../geometry/contacts.ts';
import { chordErrors, shiftFaceIds } from '../geometry/faces.ts';
import {
  centroidOf,
  cornersOf,
  enclosedVolume,
  noiseOf,
  normalOf,
  PARALLEL_COSINE,
  surfaceArea,
  type Corners,
} from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { concatenate, labelCount, partsOf } from '../geometry/topology.ts';
import { queryOf } from '../geometry/triangle-tree.ts';
import { playBetween, type Play } from './play.ts';
import type { Assembly } from './shapes.ts';

/** Each side of a gap is pressed this many widths across it, so that the filling reaches into both. */
const REACH = 1.5;

/** What joins two bodies. */
interface Bond {
  filling: Surface;
  plays: Play[];
}

/** The shape with its play filled. Adds to `warnings` what was bonded, in the `subject` of the study. */
export async function bondAssembly(
  assembly: Assembly,
  subject: string,
  warnings: Set<string>,
): Promise<Surface> {
  for (const file of touchingFiles(assembly))
    warnings.add(`${file}: its bodies touch and were united, as if welded.`);
  const { surface } = assembly;
  const bonds = await bondsIn(assembly);
  if (bonds.length === 0) return surface;
  const plays = bonds.flatMap((bond) => bond.plays);
  warnings.add(describePlay(assembly.file?.name ?? subject, plays));
  const faceCount = labelCount(surface.faceIds);
  const filled = await combine('union', [
    surface,
    ...bonds.map(({ filling }) => shiftFaceIds(filling, faceCount)),
  ]);
  const widest = plays.reduce((most, play) => Math.max(most, play.widest), 0);
  return withRimsNamed(withoutCrumbs(filled, widest), surface);
}

function touchingFiles({ file, operation, members }: Assembly): string[] {
  if (file) return file.touching ? [file.name] : [];
  return (operation === 'difference' ? members.slice(0, 1) : members).flatMap(touchingFiles);
}

function describePlay(subject: string, plays: Play[]): string {
  const largest = plays.toSorted((a, b) => b.area - a.area);
  const listed = largest
    .slice(0, 3)
    .map(
      ({ gap, place }) =>
        `${Number(gap.toPrecision(2))} mm at (${place.map((x) => Number(x.toFixed(2))).join(', ')})`,
    );
  const more = plays.length > 3 ? ` and ${plays.length - 3} more` : '';
  return `${subject}: bonded separate bodies across ${plays.length > 1 ? 'gaps' : 'a gap'} of ${listed.join(', ')}${more}, taken as play in an assembly. They carry load as one piece.`;
}

/** The members of unions within unions, which all lie side by side. */
const leavesOf = (assembly: Assembly): Assembly[] =>
  assembly.operation === 'union' ? assembly.members.flatMap(leavesOf) : [assembly];

const ofFiles = new WeakMap<Surface[], Promise<Bond[]>>();

async function bondsIn(assembly: Assembly): Promise<Bond[]> {
  const { file, operation, members } = assembly;
  if (file) {
    const bonds = ofFiles.get(file.bodies) ?? bondsBetween(file.bodies);
    ofFiles.set(file.bodies, bonds);
    return bonds;
  }
  const bonds: Bond[] = [];
  if (operation === 'union') {
    const leaves = leavesOf(assembly).filter(({ surface }) => surface.triangles.length > 0);
    for (const leaf of leaves) if (!leaf.file) bonds.push(...(await bondsIn(leaf)));
    return bonds.concat(await bondsBetween(leaves.flatMap((leaf) => leaf.file?.bodies ?? leaf.surface)));
  }
  if (!operation || assembly.surface.triangles.length === 0) return [];
  // What cuts the bodies cuts their bonds.
  for (const member of operation === 'difference' ? members.slice(0, 1) : members) {
    const others = members.filter((other) => other !== member && other.surface.triangles.length > 0);
    for (const { filling, plays } of await bondsIn(member))
      bonds.push({
        filling: await combine(operation, [filling, ...others.map(({ surface }) => surface)]),
        plays,
      });
  }
  return bonds.filter(({ filling }) => filling.triangles.length > 0);
}

/** The filling is what two bodies have in common once each is pressed across the gap. */
async function bondsBetween(bodies: Surface[]): Promise<Bond[]> {
  if (bodies.length < 2) return [];
  const plays = playBetween(bodies);
  const contacts = bodies.map((): Contact[] => []);
  for (const play of plays) {
    play.bodies.forEach((body, side) => {
      for (const triangle of play.triangles[side]) {
        const normal = normalOf(cornersOf(bodies[body], triangle));
        contacts[body].push({ triangle, normal, depth: REACH * play.widest, exact: false });
      }
    });
  }
  // A body moves across all its gaps at once, which also fills the corners where they meet.
  const grown = bodies.map((body, i) => pressed(body, contacts[i]));
  const bonds: Bond[] = [];
  for (const own of Map.groupBy(plays, (play) => play.bodies.join()).values()) {
    const filling = await combine(
      'intersection',
      own[0].bodies.map((body) => grown[body]),
    );
    if (filling.triangles.length > 0) bonds.push({ filling, plays: own });
  }
  return bonds;
}

/** Drops what the Boolean left over: flakes without volume, and closed voids no wider than the play. */
function withoutCrumbs(surface: Surface, play: number): Surface {
  const noise = noiseOf(surface.positions);
  return concatenate(
    partsOf(surface).filter((shell) => {
      const thickness = (2 * enclosedVolume(shell)) / surfaceArea(shell);
      return thickness > noise || thickness < -play;
    }),
  );
}

/** Where the filling shows, it joins the face that it continues. Elsewhere it keeps an id after the shape's. */
function withRimsNamed(filled: Surface, shape: Surface): Surface {
  const faceCount = labelCount(shape.faceIds);
  const [query, errors, noise] = [queryOf(shape), chordErrors(shape), noiseOf(shape.positions)];
  const faceIds = filled.faceIds.map((face, t) => {
    if (face < faceCount) return face;
    const corners = cornersOf(filled, t);
    const [centre, own] = [centroidOf(corners), normalOf(corners)];
    const reach = 2 * (query.closest(...centre) + noise);
    let [nearest, best] = [face, Infinity];
    query.overlapping(
      centre.map((x) => x - reach),
      centre.map((x) => x + reach),
      (triangle) => {
        const normal = query.normal(triangle);
        const [beside, theirs] = [shape.faceIds[triangle], cornersOf(shape, triangle)];
        const level = corners.every(
          (corner) => Math.abs(dot(subtract(corner, theirs[0]), normal)) <= noise + errors[beside],
        );
        if (!level || dot(own, normal) < PARALLEL_COSINE) return;
        const gap = gapWithinPlane(centre, theirs);
        if (gap <= reach && gap < best) [nearest, best] = [beside, gap];
      },
    );
    return nearest;
  });
  return { ...filled, faceIds };
}

/** How far a point lies outside the farthest side of a triangle; negative over the triangle. */
function gapWithinPlane(point: Vec3, corners: Corners): number {
  const normal = normalOf(corners);
  return Math.max(
    ...corners.map((corner, k) =>
      dot(subtract(point, corner), normalize(cross(subtract(corners[(k + 1) % 3], corner), normal))),
    ),
  );
}
