import type { Kernels } from '#kernels';
import { type Held, holdWholly } from '../linalg/level.ts';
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
import type { Doubles, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Constraints } from './constraints.ts';
import { parentsOf } from './edge-nodes.ts';
import { type Lame, lameOf } from './elasticity.ts';
import { quadraticProduct } from './quadratic-forces.ts';

/** A mesh's equations, with what stress recovery needs of the mesh, on the pool's heap. */
export interface Assembly extends System {
  elements: Table;
  /** The elements at each node. */
  stars: Pattern;
  lame: Lame;
}

type Meshed = Pick<Assembly, 'positions' | 'elements' | 'stars' | 'lame'>;

export const nodesPerElement = (mesh: PartMesh): number => (mesh.order === 1 ? 4 : 10);

/** The corner nodes come first. */
export function cornerCount(mesh: PartMesh): number {
  let count = 0;
  for (let first = 0, width = nodesPerElement(mesh); first < mesh.elements.length; first += width)
    for (let i = first; i < first + 4; i++) count = Math.max(count, mesh.elements[i] + 1);
  return count;
}

/** `anchors` are those of `Held`. */
export function assemble(
  pool: Pool,
  mesh: PartMesh,
  { fixed, oblique, springs }: Constraints,
  anchors?: Held['anchors'],
): Assembly {
  const { heap } = pool;
  const positions = heap.copy(mesh.positions);
  const width = nodesPerElement(mesh);
  const elements = { rows: mesh.elements.length / width, width, columns: heap.lend(mesh.elements) };
  const stars = transpose(pool, elements, positions.length / 3);
  const meshed = { positions, elements, stars, lame: lameOf(mesh.material) };
  const held = { fixed: heap.copy(fixed), oblique, anchors };
  if (mesh.order === 1) {
    const matrix = linearStiffness(pool, meshed);
    for (const spring of springs) addToDiagonal(matrix, spring.node, spring.direction, spring.stiffness);
    return { ...meshed, ...held, matrix };
  }

  const corners = { rows: elements.rows, width: 4, columns: heap.ints(4 * elements.rows) };
  const parents = heap.copy(parentsOf(mesh));
  for (let i = 0; i < corners.columns.length; i++)
    corners.columns[i] = mesh.elements[10 * (i >> 2) + (i & 3)];
  const matrix = linearStiffness(pool, {
    ...meshed,
    elements: corners,
    stars: transpose(pool, corners, cornerCount(mesh)),
  });
  const inverses = heap.doubles(40 * elements.rows);
  const rounded = quadraticStiffness(pool, meshed, inverses);
  for (const { node, direction, stiffness } of springs) {
    addToDiagonal(rounded, node, direction, stiffness);
    for (const corner of parents.subarray(2 * node, 2 * node + 2))
      addToDiagonal(matrix, corner, direction, stiffness / 2);
  }
  const multiply = quadraticProduct(pool, { ...meshed, nodes: stars.rows, inverses, springs });
  return {
    ...meshed,
    ...held,
    matrix,
    quadratic: { matrix: holdWholly(pool, rounded, held), parents, multiply },
  };
}

/** What the kernels of both orders take. Allocates on the heap. */
function inputsOf(
  pool: Pool,
  { positions, elements, stars, lame }: Meshed,
  { rows, starts, columns }: Pattern,
): Omit<Kernels['assembleLinear'], 'values'> {
  const mesh = { positions, elements: elements.columns, starStarts: stars.starts, stars: stars.columns };
  return { ...mesh, ...lame, starts, columns, scratch: pool.heap.ints(rows * pool.threads), nodes: rows };
}

function linearStiffness(pool: Pool, meshed: Meshed): BlockMatrix {
  const pattern = productPattern(pool, meshed.stars, meshed.elements, meshed.stars.rows);
  const values = pool.heap.doubles(9 * pattern.columns.length);
  pool.heap.scope(() =>
    pool.kernel('assembleLinear', pattern.rows, ROW_CHUNK, { ...inputsOf(pool, meshed, pattern), values }),
  );
  return { ...pattern, values };
}

/** Also fills `inverses`. */
function quadraticStiffness(pool: Pool, meshed: Meshed, inverses: Doubles): BlockMatrix<Singles> {
  const { heap } = pool;
  const pattern = productPattern(pool, meshed.stars, meshed.elements, meshed.stars.rows);
  const { rows, starts } = pattern;
  const values = heap.singles(9 * pattern.columns.length);
  heap.scope(() => {
    let longest = 0;
    for (let row = 0; row < rows; row++) longest = Math.max(longest, starts[row + 1] - starts[row]);
    const inputs = { ...inputsOf(pool, meshed, pattern), derivatives: heap.copy(GAUSS_DERIVATIVES) };
    pool.kernel('invertJacobians', meshed.elements.rows, 1024, { ...inputs, out: inverses });
    const work = heap.doubles(9 * longest * pool.threads);
    pool.kernel('assembleQuadratic', rows, ROW_CHUNK, { ...inputs, inverses, work, longest, out: values });
  });
  return { ...pattern, values };
}
