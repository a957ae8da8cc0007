/** Taking the displacements of one mesh to the next. `sources` has an old vertex for each new one, or -1. */
import type { Arena } from '../kernels/arena.ts';
import type { SolvedCase } from '../problem/solve.ts';

/** By the key, or else by the lattice node. `vertexOfNode` is scratch, with -1 for each node. */
export function matchKeys(old: Int32Array, keys: Int32Array, vertexOfNode: Int32Array): Int32Array {
  const links = listByNode(old, vertexOfNode);
  const sources = new Int32Array(keys.length);
  for (let v = 0; v < keys.length; v++) {
    let source = keys[v] < 0 ? -1 : vertexOfNode[keys[v] >> 3];
    while (source >= 0 && old[source] !== keys[v] && links[source] >= 0) source = links[source];
    sources[v] = source;
  }
  return sources;
}

/** Returns the links of the lists, one for each lattice node. */
function listByNode(keys: Int32Array, heads: Int32Array): Int32Array {
  const links = new Int32Array(keys.length);
  for (let v = 0; v < keys.length; v++) {
    if (keys[v] < 0) continue;
    links[v] = heads[keys[v] >> 3];
    heads[keys[v] >> 3] = v;
  }
  return links;
}

/** One sweep, in which vertices without a source take a neighbour's. False if none did. */
export function borrowFromNeighbours(sources: Int32Array, elements: Int32Array): boolean {
  let borrowed = false;
  for (let e = 0; e < elements.length; e += 4) {
    const a = sources[elements[e]],
      b = sources[elements[e + 1]],
      c = sources[elements[e + 2]],
      d = sources[elements[e + 3]];
    if ((a | b | c | d) >= 0 || (a & b & c & d) < 0) continue;
    for (let n = e; n < e + 4; n++) if (sources[elements[n]] < 0) sources[elements[n]] = Math.max(a, b, c, d);
    borrowed = true;
  }
  return borrowed;
}

/** Each new vertex continues the displacement of its source along that one's gradient. */
export function carryOver(
  { displacement, means = new Float32Array() }: SolvedCase,
  from: Float64Array,
  to: Float64Array,
  sources: Int32Array,
  arena: Arena,
): Float64Array {
  const guess = arena.zeros(Float64Array, to.length);
  for (let v = 0; v < sources.length; v++) {
    const s = Math.max(0, sources[v]);
    const x = to[3 * v] - from[3 * s],
      y = to[3 * v + 1] - from[3 * s + 1],
      z = to[3 * v + 2] - from[3 * s + 2];
    for (let k = 0; k < 3; k++) {
      guess[3 * v + k] =
        displacement[3 * s + k] +
        x * means[12 * s + k] +
        y * means[12 * s + 3 + k] +
        z * means[12 * s + 6 + k];
    }
  }
  return guess;
}
