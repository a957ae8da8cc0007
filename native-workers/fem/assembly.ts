import type { System } from '../linalg/multigrid.ts';
import {
  addToDiagonal,
  type BlockMatrix,
  type Pattern,
  productPattern,
  ROW_CHUNK,
  type Table,
  transpose,
} from '../linalg/sparse.ts';
import { GAUSS_DERIVATIVES } from '../mesh/shape-functions.ts';
import type { PartMesh } from '../records.ts';
import type { Doubles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Constraints } from './constraints.ts';
import { parentsOf } from './edge-nodes.ts';
import { type Lame, lameOf } from './elasticity.ts';

/** A mesh's equations, with what stress recovery needs of the mesh, on the pool's heap. */
export interface Assembly extends System {
  elements: Table;
  /** The elements at each node. */
  stars: Pattern;
  lame: Lame;
}

export const nodesPerElement = (mesh: PartMesh): number => (mesh.order === 1 ? 4 : 10);

/** The corner nodes come first. */
export function cornerCount(mesh: PartMesh): number {
  let count = 0;
  for (let first = 0, width = nodesPerElement(mesh); first < mesh.elements.length; first += width)
    for (let i = first; i < first + 4; i++) count = Math.max(count, mesh.elements[i] + 1);
  return count;
}

export function assemble(pool: Pool, mesh: PartMesh, { fixed, oblique, springs }: Constraints): Assembly {
  const { heap } = pool;
  const lame = lameOf(mesh.material);
  const positions = heap.copy(mesh.positions);
  const nodes = positions.length / 3;
  const width = nodesPerElement(mesh);
  const elements = { rows: mesh.elements.length / width, width, columns: heap.lend(mesh.elements) };
  const stars = transpose(pool, elements, nodes);
  const matrix = stiffness(pool, positions, elements, stars, lame);
  for (const spring of springs) addToDiagonal(matrix, spring.node, spring.direction, spring.stiffness);
  const assembly = { matrix, fixed: heap.copy(fixed), oblique, positions, elements, stars, lame };
  if (mesh.order === 1) return assembly;

  const corners = { rows: elements.rows, width: 4, columns: heap.ints(4 * elements.rows) };
  const parents = heap.copy(parentsOf(mesh));
  for (let i = 0; i < corners.columns.length; i++)
    corners.columns[i] = mesh.elements[10 * (i >> 2) + (i & 3)];
  const coarse = stiffness(pool, positions, corners, transpose(pool, corners, cornerCount(mesh)), lame);
  for (const spring of springs)
    for (const corner of parents.subarray(2 * spring.node, 2 * spring.node + 2))
      addToDiagonal(coarse, corner, spring.direction, spring.stiffness / 2);
  return { ...assembly, linear: { matrix: coarse, parents } };
}

function stiffness(
  pool: Pool,
  positions: Doubles,
  elements: Table,
  stars: Pattern,
  { lambda, mu }: Lame,
): BlockMatrix {
  const { heap } = pool;
  const { rows, starts, columns } = productPattern(pool, stars, elements, stars.rows, true);
  const values = heap.doubles(9 * columns.length);
  heap.scope(() => {
    const places = heap.ints(rows * pool.threads);
    const mesh = { positions, elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
    const inputs = { ...mesh, starts, columns, values, lambda, mu, scratch: places, nodes: rows };
    if (elements.width === 4) return pool.kernel('assembleLinear', rows, ROW_CHUNK, inputs);
    const [derivatives, inverses] = [heap.copy(GAUSS_DERIVATIVES), heap.doubles(40 * elements.rows)];
    pool.kernel('invertJacobians', elements.rows, 1024, { ...mesh, derivatives, out: inverses });
    pool.kernel('assembleQuadratic', rows, ROW_CHUNK, { ...inputs, derivatives, inverses });
  });
  return { rows, starts, columns, values };
}
