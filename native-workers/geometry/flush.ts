/** Where a solid ends flush with another, no mesher can tell on which side of that wall its edge is. */
import { add, dot, normalize, pointAt, scale, type Vec3 } from '../../src-shared/vector.ts';
import { centroidOf, cornersOf, normalOf, PARALLEL_COSINE } from './measure.ts';
import type { Surface } from './surface.ts';
import { labelCount, nextEdge, soupOf, triangleOf, twinsOf } from './topology.ts';
import { queryOf } from './triangle-tree.ts';

/** As a share of the reach: a face this near to the wall is flush with it. */
const FLUSH = 0.04;

/** The solid with each face that lies in the wall of the `space` drawn out by `reach`. Within the space it is the same. */
export function withFlushFacesDrawnOut(solid: Surface, space: Surface, reach: number): Surface {
  const wall = queryOf(space);
  const isOnWall = (point: Vec3): boolean => wall.closest(...point, FLUSH * reach) < FLUSH * reach;
  const ways = new Map<number, Vec3[]>();
  const flush = Array.from(solid.faceIds, (_, t) => {
    const corners = cornersOf(solid, t);
    const normal = normalOf(corners);
    if (![...corners, centroidOf(corners)].every(isOnWall) || dot(normal, wall.normal()) < PARALLEL_COSINE)
      return false;
    for (const vertex of pointAt(solid.triangles, t)) {
      const known = ways.get(vertex) ?? [];
      if (known.every((way) => dot(way, normal) < PARALLEL_COSINE)) ways.set(vertex, [...known, normal]);
    }
    return true;
  });
  if (!ways.size) return solid;

  const positions = [...solid.positions];
  const copies = new Map<number, number>();
  for (const [vertex, normals] of ways) {
    copies.set(vertex, positions.length / 3);
    positions.push(
      ...add(
        pointAt(positions, vertex),
        scale(normalize(normals.reduce(add)), reach * Math.sqrt(normals.length)),
      ),
    );
  }
  const triangles = Array.from(solid.triangles, (vertex, h) =>
    flush[triangleOf(h)] ? (copies.get(vertex) ?? vertex) : vertex,
  );
  const [faceIds, sides] = [[...solid.faceIds], labelCount(solid.faceIds)];
  twinsOf(solid.triangles).forEach((twin, h) => {
    if (!flush[triangleOf(h)] || flush[triangleOf(twin)]) return;
    const [a, b] = [h, nextEdge(h)].map((end) => solid.triangles[end]);
    triangles.push(a, b, triangles[nextEdge(h)], a, triangles[nextEdge(h)], triangles[h]);
    faceIds.push(sides, sides);
  });
  return soupOf(positions, triangles, faceIds);
}
