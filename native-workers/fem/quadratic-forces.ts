/** The stiffness of quadratic elements, applied without their matrix. */
import type { QuadraticElements } from '../linalg/multigrid.ts';
import type { Table } from '../linalg/sparse.ts';
import type { Doubles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Constraints } from './constraints.ts';
import type { Lame } from './elasticity.ts';

/** Elements that one thread works on at a time. Groups of one colour share no node, so they can add to the same vector. */
const GROUP = 256;
/** The groups for which no colour was left follow one another. */
const UNCOLOURED = 32;

interface Elements {
  elements: Table;
  nodes: number;
  /** From the kernel `invertJacobians`. */
  inverses: Doubles;
  lame: Lame;
  springs: Constraints['springs'];
}

/** Allocates on the heap. */
export function quadraticProduct(
  pool: Pool,
  { elements, nodes, inverses, lame, springs }: Elements,
): QuadraticElements['multiply'] {
  const { heap } = pool;
  const mesh = { size: GROUP, count: elements.rows, elements: elements.columns };
  const colours = heap.ints(Math.ceil(elements.rows / GROUP));
  heap.scope(() =>
    pool.serially('colourGroups', mesh.count, { ...mesh, taken: pool.fill(heap.ints(nodes), 0), colours }),
  );
  const lists = [...Map.groupBy(colours.keys(), (group) => colours[group])].map(([colour, groups]) => ({
    groups: heap.copy(Int32Array.from(groups)),
    chunk: colour === UNCOLOURED ? groups.length : 1,
  }));
  const inputs = { ...mesh, ...lame, inverses, nodes, scratch: heap.doubles(160 * pool.threads) };

  return (p, q, active) => {
    for (let c = 0, first = 0; active >> c; c++, first += 3 * nodes) {
      if (!((active >> c) & 1)) continue;
      pool.fill(q.subarray(first, first + 3 * nodes), 0);
      for (const { node, direction: d, stiffness } of springs) {
        const i = first + 3 * node;
        const force = stiffness * (d[0] * p[i] + d[1] * p[i + 1] + d[2] * p[i + 2]);
        for (let k = 0; k < 3; k++) q[i + k] += force * d[k];
      }
    }
    for (const { groups, chunk } of lists)
      pool.kernel('addQuadraticForces', groups.length, chunk, { ...inputs, groups, active, p, q });
  };
}
