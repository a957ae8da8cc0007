/** Makes a mesh finer where it is asked to be, and curves it anew. Lengths are in cells. */
import type { Pool } from '../../runtime/pool.ts';
import { type CurvedMesh, curveBy } from '../curving.ts';
import type { TetMesh } from '../tet-mesh.ts';
import type { TrueSurface } from '../true-surface.ts';
import { Remesher } from './remesher.ts';

/**
 * `shares` has for each vertex the share of their length that its edges should have, up to 1. In the result, the key of
 * a vertex is an old one near it. Undefined if that would take more than `most` vertices.
 */
export function refine(
  pool: Pool,
  mesh: TetMesh,
  surface: TrueSurface,
  shares: Float32Array,
  most: number,
): TetMesh | undefined {
  return pool.heap.scope(() => {
    const remesher = new Remesher(pool, mesh, surface, most);
    remesher.putOnSurface();
    remesher.followSizes(shares);
    remesher.followCurvature();
    return remesher.isFull ? undefined : remesher.finish();
  });
}

/** Ten-node elements whose boundary edges have their middles on the surface. */
export function curveOnto(pool: Pool, mesh: TetMesh, surface: TrueSurface): CurvedMesh {
  return curveBy(pool, mesh, ({ boundary }, nodes) => {
    const remesher = new Remesher(pool, mesh, surface, 0).record;
    pool.serially('placeEdgeNodes', boundary.length / 2, {
      ...nodes,
      remesher,
      boundary: pool.heap.copy(boundary),
    });
  });
}
