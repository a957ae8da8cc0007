import type { Pool } from '../../runtime/pool.ts';
import { compact, type TetMesh } from '../tet-mesh.ts';
import { qualityOn } from './measures.ts';
import { coarsen, followCurvature } from './passes.ts';
import { Remesher } from './remesher.ts';
import type { TrueSurface } from './true-surface.ts';

/** Following the curvature may add this share to the vertices. */
const ROOM = 0.5;

/**
 * Makes a lattice mesh fine where its surface bends, and coarse where the part is plain: with edges of up to `longest`
 * cells, or at 0 no coarser than it is.
 */
export function grade(pool: Pool, mesh: TetMesh, surface: TrueSurface, longest: number): TetMesh {
  const parts = pool.heap.scope(() => {
    const remesher = new Remesher(qualityOn(pool), mesh, surface, Math.ceil((1 + ROOM) * mesh.flags.length));
    followCurvature(remesher);
    if (longest) coarsen(remesher, longest);
    return remesher.finish();
  });
  return compact(pool, parts);
}
