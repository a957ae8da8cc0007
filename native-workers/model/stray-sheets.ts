import { fillHoles } from '../geometry/holes.ts';
import { diagonalOf, enclosedVolume, surfaceArea } from '../geometry/measure.ts';
import { dropDoubles, orientSheets } from '../geometry/shells.ts';
import { stitch } from '../geometry/stitch.ts';
import {
  concatenate,
  isClosed,
  partsOf,
  pieceLabels,
  type Soup,
  subsetOf,
  trianglesWhere,
  weld,
} from '../geometry/topology.ts';

/** Surfaces are a body with holes if covering those adds no more than this share of their area. */
const MOST_COVER = 0.1;
/** A long tube needs little cover too, but has at most this many faces. */
const TUBE_FACES = 4;
/** Two copies of one sheet close each other, but are no thicker than this share of their size. */
const THINNEST = 2e-4;
/** Reading may split a face or lose one, so counts of faces match only within this share. */
const COUNT_TOLERANCE = 0.35;

const facesIn = ({ faceIds }: Soup): number => new Set(faceIds).size;
const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

/**
 * Leaves out the open surfaces that lie beside a file's solids, since covering their rims would invent material.
 * `shells` has the number of faces of each solid that the file lists. A solid that is open through damage stays.
 */
export async function dropStraySheets(
  meshes: Soup[],
  shells: number[],
): Promise<{ meshes: Soup[]; dropped: number }> {
  const untouched = { meshes, dropped: 0 };
  if (shells.length === 0) return untouched;
  const { closed = [], open = [] } = Object.groupBy(meshes.map(weld), ({ triangles }) =>
    isClosed(triangles) ? 'closed' : 'open',
  );
  // A solid comes as one mesh, closed or not, or as a mesh for each face.
  const missing = [...shells];
  claim(closed, missing, 0);
  const cracked = claim(open, missing, COUNT_TOLERANCE);
  const bodies: Soup[] = [];
  const sheets: Soup[] = [];
  for (const piece of piecesOf(open.filter((mesh) => !cracked.has(mesh))))
    ((await boundsBody(piece)) ? bodies : sheets).push(piece);
  claim(bodies, missing, COUNT_TOLERANCE);
  const damaged = claim(sheets, missing, COUNT_TOLERANCE);
  const kept = [...closed, ...cracked, ...bodies, ...damaged];
  const dropped = sheets.length - damaged.size;
  // If the solids themselves fell apart, their pieces cannot be told from the rest.
  if (dropped === 0 || sum(kept.map(facesIn)) < (1 - COUNT_TOLERANCE) * sum(shells)) return untouched;
  const wanted = new Set(kept.flatMap(({ faceIds }) => [...new Set(faceIds)]));
  const rest = meshes.map((mesh) => {
    const triangles = trianglesWhere(mesh, (t) => wanted.has(mesh.faceIds[t]));
    return triangles.length === mesh.faceIds.length ? mesh : subsetOf(mesh, triangles);
  });
  return { meshes: rest.filter(({ triangles }) => triangles.length > 0), dropped };
}

/** Strikes from `missing` the solids that have a match among the candidates, and returns the nearest matches. */
function claim(candidates: Soup[], missing: number[], tolerance: number): Set<Soup> {
  const counts = candidates.map(facesIn);
  const claimed = new Set<Soup>();
  for (const listed of [...missing]) {
    const misfits = counts.map((faces) => Math.abs(faces - listed));
    const least = misfits.reduce((best, misfit) => Math.min(best, misfit), tolerance * listed);
    const matches = candidates.filter((_, i) => misfits[i] <= least);
    // An assembly may place one solid many times, but each solid needs a match of its own.
    const alike = missing.filter((faces) => faces === listed).length;
    if (matches.length === 0 || matches.some((match) => claimed.has(match))) continue;
    for (let left = Math.min(alike, matches.length); left > 0; left--)
      missing.splice(missing.indexOf(listed), 1);
    for (const match of matches) claimed.add(match);
  }
  return claimed;
}

/** What hangs together once the seams are closed. */
function piecesOf(open: Soup[]): Soup[] {
  if (open.length === 0) return [];
  const { soup } = orientSheets(dropDoubles(stitch(dropDoubles(weld(concatenate(open))).soup).soup).soup);
  return partsOf(soup, pieceLabels(soup.triangles));
}

async function boundsBody(piece: Soup): Promise<boolean> {
  const { soup, holes } = await fillHoles(piece, () => 0);
  const area = surfaceArea(piece);
  if (holes && (facesIn(piece) <= TUBE_FACES || surfaceArea(soup) > (1 + MOST_COVER) * area)) return false;
  return Math.abs(enclosedVolume(soup)) > THINNEST * diagonalOf(piece.positions) * area;
}
