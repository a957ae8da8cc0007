/** How far a solid is from the surface that it stands for. All is in mm. */
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { areaOf, cornersOf, diagonalOf, type Triangles } from '../geometry/measure.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';

export interface Deviation {
  /** For each vertex of the design's surface. */
  map: Float32Array;
  greatest: number;
  position: Vec3;
  /** 99% of either surface is within this of the other. */
  usual: number;
}

export const slenderQuery = ({ positions, triangles }: Triangles): TreeQuery =>
  new TreeQuery(buildTriangleTree(positions, triangles, diagonalOf(positions) / 30));

function oneWay(from: Triangles, to: Triangles): Deviation {
  const query = slenderQuery(to);
  const map = new Float32Array(from.positions.length / 3).map((_, v) =>
    query.closest(...pointAt(from.positions, v)),
  );
  const areas = new Float64Array(map.length);
  for (let t = 0; t < from.triangles.length / 3; t++)
    for (const v of pointAt(from.triangles, t)) areas[v] += areaOf(cornersOf(from, t));
  const falling = Uint32Array.from(map.keys()).sort((a, b) => map[b] - map[a]);
  let left = 0.01 * areas.reduce((sum, area) => sum + area);
  const usual = map[falling.find((v) => (left -= areas[v]) < 0) ?? 0];
  return { map, greatest: map[falling[0]], position: pointAt(from.positions, falling[0]), usual };
}

/** Both ways, so that what either one lacks is found. */
export function deviationOf(design: Triangles, solid: Triangles): Deviation {
  const [there, back] = [oneWay(design, solid), oneWay(solid, design)];
  const worse = there.greatest > back.greatest ? there : back;
  return { ...worse, map: there.map, usual: Math.max(there.usual, back.usual) };
}
