/** Makes a mesh finer where it is asked to be, and curves it anew. Lengths are in cells. */
import type { Pool } from '../../runtime/pool.ts';
import { type CurvedMesh, curveBy } from '../curving.ts';
import { ON_SEAM } from '../kernels/constants.ts';
import { compact, type TetMesh } from '../tet-mesh.ts';
import { qualityOn } from './measures.ts';
import { followCurvature, followSizes } from './passes.ts';
import { Remesher } from './remesher.ts';
import { Skin } from './skin.ts';
import type { TrueSurface } from './true-surface.ts';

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
  const parts = pool.heap.scope(() => {
    const remesher = new Remesher(qualityOn(pool), mesh, surface, most);
    for (let vertex = 0; vertex < mesh.flags.length; vertex++) remesher.round(vertex);
    followSizes(remesher, shares);
    followCurvature(remesher);
    return remesher.isFull ? undefined : remesher.finish();
  });
  return parts && compact(pool, parts);
}

/** Ten-node elements whose boundary edges have their middles on the surface. */
export function curveOnto(pool: Pool, mesh: TetMesh, surface: TrueSurface): CurvedMesh {
  const skin = new Skin(surface, mesh);
  return curveBy(pool, mesh, ({ boundary, positions, flags }) => {
    boundary.forEach((node, place) => {
      if (place % 6 < 3) return;
      const [a, b] = [boundary[place - 3], boundary[place % 6 < 5 ? place - 2 : place - 5]];
      if (a > b) return;
      const middle = skin.middleOf(a, b);
      if (middle) positions.set(middle.point, 3 * node);
      flags[node] = flags[a] & flags[b] & ON_SEAM;
    });
  });
}
