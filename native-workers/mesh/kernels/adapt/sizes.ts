/** Splitting edges until they have a wanted size. `sizes` has one for each vertex, in cells, or Infinity. */
import { int, Ints, setInt, setSingle, single, Singles } from '../../../runtime/kernels/memory';
import { List } from '../list';
import { ringOf, split, useEdits } from './edits';
import { lengthOf, mesh, newList, Remesher, tets, triangles } from './remesher';

/** A wanted size grows by this much for each unit of distance from where it was asked for. */
const GRADATION = 0.6;
/** An edge is split if it is this many times the wanted size, so that the edges are as long as that on average. */
const TOO_LONG = 1.4;
/** An edge is not split while a triangle at it has one that is this many times as long. */
const MOST_STRETCH = 2.0;

/** Runs as one chunk. `shares` has for each vertex the share of their length that its edges should have. */
export function findSizes(_from: i32, count: i32, remesher: Remesher, shares: Singles, sizes: Singles): void {
  useEdits(remesher);
  const ring = newList(),
    spare = newList();
  for (let vertex = 0; vertex < count; vertex++) {
    if (single(shares, vertex) >= 1) continue;
    setSingle(sizes, vertex, single(shares, vertex) * f32(sizeAt(vertex, ring)));
    setInt(mesh.touched, vertex, 1);
  }
  for (let again = true; again;) {
    again = false;
    for (let vertex = 0; vertex < count; vertex++) {
      if (!int(mesh.touched, vertex)) continue;
      setInt(mesh.touched, vertex, 0);
      ringOf(vertex, ring);
      for (let i = 0; i < ring.length; i++) {
        const other = ring.get(i);
        const size = single(sizes, vertex) + GRADATION * lengthOf(vertex, other);
        if (size >= 0.95 * single(sizes, other) || size >= sizeAt(other, spare)) continue;
        setSingle(sizes, other, f32(size));
        setInt(mesh.touched, other, 1);
        again = true;
      }
    }
  }
}

function sizeAt(vertex: i32, ring: List): f64 {
  let sum = 0.0;
  ringOf(vertex, ring);
  for (let i = 0; i < ring.length; i++) sum += lengthOf(vertex, ring.get(i));
  return sum / ring.length;
}

function middleSize(sizes: usize, a: i32, b: i32): f64 {
  const one: f64 = single(sizes, a),
    other: f64 = single(sizes, b);
  return min((one + other) / 2, min(one, other) + (GRADATION * lengthOf(a, b)) / 2);
}

/**
 * Lists up to `room` edges that are too long, at the vertices touched in the pass before, and returns their number. At
 * a vertex that has a share below 1 its own size counts.
 */
export function listLongEdges(
  remesher: Remesher,
  pass: i32,
  shares: Singles,
  sizes: Singles,
  room: i32,
  ends: Ints,
  lengths: Singles,
): i32 {
  useEdits(remesher);
  const ring = newList();
  let count = 0;
  for (let a = 0; a < mesh.count; a++) {
    if (single(sizes, a) == Infinity || int(mesh.touched, a) < pass - 1) continue;
    ringOf(a, ring);
    for (let i = 0; i < ring.length && count < room; i++) {
      const b = ring.get(i);
      const size: f64 = single(shares, a) < 1 ? single(sizes, a) : middleSize(sizes, a, b);
      if (lengthOf(a, b) <= TOO_LONG * size) continue;
      setInt(ends, 2 * count, a);
      setInt(ends, 2 * count + 1, b);
      setSingle(lengths, count++, f32(lengthOf(a, b)));
    }
  }
  return count;
}

/** Runs as one chunk. Splits the listed edges in that `order`. */
export function splitEdges(
  from: i32,
  to: i32,
  remesher: Remesher,
  pass: i32,
  order: Ints,
  ends: Ints,
  sizes: Singles,
): void {
  useEdits(remesher);
  const pair = newList();
  for (let n = from; n < to; n++) {
    const a = int(ends, 2 * int(order, n)),
      b = int(ends, 2 * int(order, n) + 1);
    if (tets.find(a, b) < 0) continue;
    setInt(mesh.touched, a, pass);
    setInt(mesh.touched, b, pass);
    if (isBesideLonger(a, b, pair) || !split(a, b)) continue;
    setSingle(sizes, mesh.count - 1, f32(middleSize(sizes, a, b)));
    setInt(mesh.touched, mesh.count - 1, pass);
  }
}

/** Whether a triangle at the edge has one that is far too long. Splits all round an edge that stays would leave it as a ridge. */
function isBesideLonger(a: i32, b: i32, pair: List): bool {
  triangles.shell(a, b, pair);
  for (let side = 0; side < 3 * pair.length; side++) {
    const triangle = pair.get(side / 3);
    const length = lengthOf(triangles.corner(triangle, side % 3), triangles.corner(triangle, (side + 1) % 3));
    if (length > MOST_STRETCH * lengthOf(a, b)) return true;
  }
  return false;
}
