import type { Pool } from '../../runtime/pool.ts';
import { ON_FREE } from '../kernels/constants.ts';
import type { TetMesh } from '../tet-mesh.ts';
import type { TrueSurface } from '../true-surface.ts';
import { Remesher } from './remesher.ts';

/** Following the curvature may add this many vertices, which is more than the solver has memory for. */
const ROOM = 200_000;
/** In a lattice mesh of more vertices, most are where the part is plain, and add little to the accuracy. */
const LARGE_VERTICES = 30_000;
/** In cells: how long its edges may get there, at first and at most. */
const PLAIN_EDGE = { first: 1.85, most: 3.2 };

/** The `longest` to grade a lattice mesh by. It grows with the mesh. */
export function plainEdge({ flags }: TetMesh): number {
  const excess = flags.length / LARGE_VERTICES;
  return excess > 1 ? Math.min(PLAIN_EDGE.most, PLAIN_EDGE.first * Math.cbrt(excess)) : 0;
}

/**
 * Makes a lattice mesh fine where its surface bends, and coarse where the part is plain: with edges of up to `longest`
 * cells, or at 0 no coarser than it is.
 */
export function grade(pool: Pool, mesh: TetMesh, surface: TrueSurface, longest: number): TetMesh {
  return pool.heap.scope(() => {
    const remesher = new Remesher(pool, mesh, surface, mesh.flags.length + ROOM);
    if (mesh.flags.includes(ON_FREE)) remesher.putOnSurface();
    remesher.followCurvature();
    if (longest) remesher.coarsen(longest);
    return remesher.finish();
  });
}
