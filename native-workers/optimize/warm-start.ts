/** Taking the displacements of one mesh to the next. */
import type { SolvedCase } from '../analysis/solve.ts';
import { KEYS_PER_BLOCK } from '../mesh/kernels/constants.ts';
import type { TetMesh } from '../mesh/tet-mesh.ts';
import type { Problem } from '../problem/problem.ts';
import { offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';

const CHUNK = 8192;

/** For each vertex the old one of the same key, else one of the same lattice node, else that of a neighbour, else -1. */
export function nearbyVertices({ pool, scene }: Problem, old: TetMesh, mesh: TetMesh): Int32Array {
  const { heap } = pool;
  return heap.scope(() => {
    const heads = pool.fill(heap.ints((KEYS_PER_BLOCK / 8) * scene.blocks.length), -1);
    const [sources, elements] = [heap.ints(mesh.keys.length), heap.lend(mesh.elements)];
    const lists = { oldKeys: heap.lend(old.keys), heads, links: heap.ints(old.keys.length) };
    pool.serially('listByNode', old.keys.length, { ...lists, keys: lists.oldKeys });
    pool.kernel('matchKeys', sources.length, CHUNK, { ...lists, keys: heap.lend(mesh.keys), sources });
    while (
      sources.includes(-1) &&
      pool.call('borrowSources', { count: elements.length / 4, elements, sources })
    );
    return offHeap(sources);
  });
}

/** A guess for each load case in turn, from the vertices at the positions `from` to those at `to`. */
export function carryOver(
  pool: Pool,
  cases: Pick<SolvedCase, 'displacement' | 'means'>[],
  from: Float64Array,
  to: Float64Array,
  sources: Int32Array,
): Float32Array {
  const { heap } = pool;
  return heap.scope(() => {
    const meshes = { sources: heap.lend(sources), oldPositions: heap.lend(from), positions: heap.lend(to) };
    const guess = heap.doubles(to.length);
    const guesses = new Float32Array(cases.length * to.length);
    cases.forEach(({ displacement, means = new Float32Array() }, c) =>
      heap.scope(() => {
        const old = { displacement: heap.lend(displacement), means: heap.lend(means) };
        pool.kernel('carryOver', sources.length, CHUNK, { ...meshes, ...old, out: guess });
        guesses.set(guess, c * to.length);
      }),
    );
    return guesses;
  });
}
