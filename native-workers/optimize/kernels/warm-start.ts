/** Taking the displacements of one mesh to the next. `sources` has an old vertex for each new one, or -1. */
import { pointAt } from '../../geometry/kernels/point';
import {
  at,
  double,
  Doubles,
  int,
  Ints,
  setDouble,
  setInt,
  single,
  Singles,
} from '../../runtime/kernels/memory';

/** Runs as one chunk. Lists the old vertices of each lattice node, from `heads`, which starts as -1, through `links`. */
export function listByNode(_from: i32, count: i32, keys: Ints, heads: Ints, links: Ints): void {
  for (let v = 0; v < count; v++) {
    if (int(keys, v) < 0) continue;
    setInt(links, v, int(heads, int(keys, v) >> 3));
    setInt(heads, int(keys, v) >> 3, v);
  }
}

/** Finds sources by the key, or else by the lattice node. */
export function matchKeys(
  from: i32,
  to: i32,
  oldKeys: Ints,
  heads: Ints,
  links: Ints,
  keys: Ints,
  sources: Ints,
): void {
  for (let v = from; v < to; v++) {
    const key = int(keys, v);
    let source = key < 0 ? -1 : int(heads, key >> 3);
    while (source >= 0 && int(oldKeys, source) != key && int(links, source) >= 0) source = int(links, source);
    setInt(sources, v, source);
  }
}

/** One sweep over `count` elements, in which vertices without a source take a neighbour's. False if none did. */
export function borrowSources(count: i32, elements: Ints, sources: Ints): bool {
  let borrowed = false;
  for (let e = 0; e < 4 * count; e += 4) {
    const a = int(sources, int(elements, e)),
      b = int(sources, int(elements, e + 1)),
      c = int(sources, int(elements, e + 2)),
      d = int(sources, int(elements, e + 3));
    if ((a | b | c | d) >= 0 || (a & b & c & d) < 0) continue;
    for (let n = e; n < e + 4; n++)
      if (int(sources, int(elements, n)) < 0) setInt(sources, int(elements, n), max(max(a, b), max(c, d)));
    borrowed = true;
  }
  return borrowed;
}

/** Each new vertex continues the displacement of its source along that one's gradient, the first nine of its `means`. */
export function carryOver(
  from: i32,
  to: i32,
  sources: Ints,
  oldPositions: Doubles,
  positions: Doubles,
  displacement: Doubles,
  means: Singles,
  out: Doubles,
): void {
  for (let v = from; v < to; v++) {
    const source = max(0, int(sources, v));
    const old = pointAt(oldPositions, source),
      now = pointAt(positions, v),
      gradient = at(means, source, 48);
    for (let k = 0; k < 3; k++) {
      const value =
        double(displacement, 3 * source + k) +
        (now.x - old.x) * single(gradient, k) +
        (now.y - old.y) * single(gradient, 3 + k) +
        (now.z - old.z) * single(gradient, 6 + k);
      setDouble(out, 3 * v + k, value);
    }
  }
}
