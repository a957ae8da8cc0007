/** The pieces and openings of a mesh against those of the CAD solid. */
import { distance, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { between, enclosedVolume, type Triangles } from '../../geometry/measure.ts';
import { labelCount, membersOf, pieceLabels } from '../../geometry/topology.ts';
import { queryOf, type TriangleTree } from '../../geometry/triangle-tree.ts';
import { ON_DOMAIN } from '../kernels/constants.ts';
import type { TetMesh } from '../tet-mesh.ts';
import type { Boundary } from './boundary.ts';
import type { Place } from './places.ts';

/** In cells³: a smaller piece of a mesh is a crumb of a thin rim. */
const CRUMB = 8;
/** In cells: the least width that is taken for a place which has no two sides to measure between. */
const LEAST_WIDTH = 0.4;

const widthAt = (solid: Boundary, point: Vec3): number =>
  Math.max(LEAST_WIDTH, 2 * Math.abs(solid.distance(point)));

/** The openings of a closed manifold surface, over all its shells. Euler's V − E + F is 2 − 2g for each, and E is 3F / 2. */
export const genusOf = (triangles: Int32Array | Uint32Array): number =>
  labelCount(pieceLabels(triangles)) - (new Set(triangles).size - triangles.length / 6) / 2;

/** The shells that look outward, as opposed to those of cavities, each with its volume. */
function piecesOf({ positions, triangles }: Triangles): { corners: number[]; volume: number }[] {
  const shells = membersOf(pieceLabels(triangles));
  if (shells.length < 2) return shells.map(() => ({ corners: [], volume: Infinity }));
  return shells
    .map((members) => members.flatMap((t) => pointAt(triangles, t)))
    .map((corners) => ({ corners, volume: enclosedVolume({ positions, triangles: corners }) }))
    .filter(({ volume }) => volume > 0);
}

/**
 * Where the mesh joins two bodies. `nearest` has, for each boundary triangle, the CAD triangle under its middle; `tree`
 * holds those on the lattice.
 */
export function joinedShells(
  solid: Triangles,
  tree: TriangleTree,
  mesh: TetMesh,
  nearest: Int32Array,
): Place[] {
  const shellOf = pieceLabels(solid.triangles);
  const shells = membersOf(shellOf);
  if (shells.length < 2) return [];
  const isBody = shells.map(
    (members) =>
      enclosedVolume({ ...solid, triangles: members.flatMap((t) => pointAt(solid.triangles, t)) }) > 0,
  );
  const shellAt = new Int32Array(mesh.flags.length).fill(-1);
  const joints = new Map<string, { pair: number[]; vertex: number }>();
  mesh.boundary.forEach((vertex, i) => {
    const t = Math.floor(i / 3);
    if (nearest[t] < 0 || !(mesh.flags[vertex] & ON_DOMAIN) || !isBody[shellOf[nearest[t]]]) return;
    const pair = [shellAt[vertex], shellOf[nearest[t]]].sort((a, b) => a - b);
    if (pair[0] >= 0 && pair[0] !== pair[1]) joints.set(pair.join(), { pair, vertex });
    shellAt[vertex] = shellOf[nearest[t]];
  });
  return [...joints.values()].map(({ pair, vertex }) => {
    const sides = pair.map((shell) =>
      queryOf({
        positions: tree.corners,
        triangles: shells[shell].flatMap((t) => [3 * t, 3 * t + 1, 3 * t + 2]),
      }),
    );
    // Projecting on one and the other in turn leads to where they are nearest.
    let ends = [pointAt(mesh.positions, vertex), pointAt(mesh.positions, vertex)];
    for (let step = 0; step < 20; step++) {
      sides[step % 2].closest(...ends[1]);
      ends = [ends[1], pointAt(sides[step % 2].point, 0)];
    }
    return {
      kind: 'gap',
      feature: 'cut',
      position: between(ends[0], ends[1], 0.5),
      width: distance(ends[0], ends[1]),
      area: 0,
    };
  });
}

/** Where a mesh has more pieces than the solid: the place at which two of them are nearest. */
export function severedPiece(
  solid: Triangles,
  boundaryOfSolid: Boundary,
  { positions, boundary }: TetMesh,
): Place[] {
  const pieces = piecesOf({ positions, triangles: boundary }).filter(({ volume }) => volume > CRUMB);
  if (pieces.length <= piecesOf(solid).length) return [];
  const [smallest, ...others] = pieces.sort((a, b) => a.volume - b.volume);
  const query = queryOf({ positions, triangles: others.flatMap(({ corners }) => corners) });
  let [least, position] = [Infinity, [0, 0, 0] as Vec3];
  for (const vertex of new Set(smallest.corners)) {
    const gap = query.closest(...pointAt(positions, vertex), least);
    if (gap < least)
      [least, position] = [gap, between(pointAt(positions, vertex), pointAt(query.point, 0), 0.5)];
  }
  return [{ kind: 'wall', feature: 'tie', position, width: widthAt(boundaryOfSolid, position), area: 0 }];
}

/** For openings that differ with no other sign of it: where the mesh is furthest from the solid. */
export function worstFit(solid: Boundary, centres: Float64Array, distances: Float64Array): Place {
  const position = pointAt(
    centres,
    distances.reduce((worst, one, t) => (one > distances[worst] ? t : worst), 0),
  );
  const inside = solid.distance(position) < 0;
  return {
    kind: inside ? 'wall' : 'gap',
    feature: inside ? 'web' : 'notch',
    position,
    width: widthAt(solid, position),
    area: 0,
  };
}
