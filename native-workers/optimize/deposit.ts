/** Taking sensitivities from the mesh to the level set's grid. */
import { imagesOf, type Symmetry } from '../levelset/symmetry.ts';
import { GAUSS_NEAR } from '../mesh/shape-functions.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import { type Doubles, offHeap, type Singles } from '../runtime/heap.ts';
import type { Speed } from './speed.ts';

/** An element above this volume in cells³ is a coarse one, whose corners alone would leave gaps in the grid. */
const COARSE = 0.3;
/** In cells³: the most that a node weighs, which is a fine one's share, and what a vertex of a loose piece does. */
const [MOST_NODAL, LOOSE] = [0.5, 0.3];

/**
 * Four singles for each cell corner of each block: the shape sensitivity on the surface times its area, that area, the
 * topological gradient times its volume, and that volume.
 */
export const allocateGrid = ({ pool, scene }: Problem): Singles =>
  pool.heap.singles(256 * scene.blocks.length);

/** Fills the grid, on one thread. Loose pieces count as material of no use. */
export function depositOnGrid(
  grid: Singles,
  { pool, scene, lattice }: Problem,
  { tets, loose, volume }: MeshedDesign,
  { shape: energy, topological: gradient, volumes }: Speed,
  symmetries: Symmetry[],
  holes: boolean,
): void {
  const { heap } = pool;
  pool.fill(grid, 0);
  heap.scope(() => {
    const blockOf = heap.copy(scene.blockOf);
    const [across, along] = scene.bricks;
    const deposit = (points: Doubles, values: Singles): void => {
      for (const image of symmetries.length ? imagesOf(offHeap(points), symmetries) : [points]) {
        if (image !== points) points.set(image);
        pool.serially('depositPoints', points.length / 3, { points, values, blockOf, across, along, grid });
      }
    };
    const [positions, values] = [heap.copy(tets.positions), pool.fill(heap.singles(4 * energy.length), 0)];
    const [boundary, elements] = [heap.lend(tets.boundary), holes ? heap.lend(tets.elements) : null];
    // No element is counted that is smaller than COARSE.
    const most = holes ? 4 * Math.ceil(volume / lattice.size ** 3 / COARSE) : 0;
    const [points, inner, count] = [heap.doubles(3 * most), heap.singles(4 * most), heap.ints(1).fill(0)];
    const nodal = { energy: heap.copy(energy), gradient: heap.copy(gradient), volumes: heap.copy(volumes) };
    pool.serially('lumpAreas', boundary.length / 3, { positions, triangles: boundary, out: values });
    const coarse = { elements, least: COARSE, near: GAUSS_NEAR, points, values: inner, result: count };
    pool.serially('listCoarsePoints', holes ? tets.openFaces.length : 0, { ...nodal, ...coarse, positions });
    pool.serially('weighNodes', energy.length, { ...nodal, most: holes ? MOST_NODAL : 0, out: values });
    deposit(points.subarray(0, 3 * count[0]), inner);
    deposit(positions, values);
    deposit(
      heap.copy(Float64Array.from(loose)),
      heap.copy(new Float32Array((4 * loose.length) / 3).map((_, i) => LOOSE * (i & 1))),
    );
  });
}
