/** Whether curved ten-node elements are valid; see mesh/curving.ts. */
import { Point, pointAt, sixVolumes } from '../../geometry/kernels/point';
import {
  addDouble,
  at,
  Bytes,
  double,
  Doubles,
  int,
  Ints,
  ownScratch,
  setDouble,
} from '../../runtime/kernels/memory';
import { JACOBIAN_WORK } from './constants';
import { elementQuality } from './quality';

/** The least Jacobian of a curved element, as a share of the straight one's. */
const LEAST_JACOBIAN = 0.25;
/** The node between corners i and j, at 4i + j. */
const BETWEEN = memory.data<u8>([0, 4, 6, 7, 4, 1, 5, 8, 6, 5, 2, 9, 7, 8, 9, 3]);

/** Six times the exact volume of the element of the last `leastJacobian`. */
let meanJacobian = 0.0;

/**
 * The items are elements. For those that have a `moved` node: writes six times their volume, and marks their nodes as
 * `doubtful` unless they are proved valid, their corners keep their angles, and no edge bows by more than `mostBow`.
 */
export function findDoubtful(
  from: i32,
  to: i32,
  positions: Doubles,
  straight: Doubles,
  linear: Ints,
  elements: Ints,
  moved: Bytes,
  doubtful: Bytes,
  volumes: Doubles,
  work: Doubles,
  mostBow: f64,
): void {
  for (let e = from; e < to; e++) {
    const nodes = at(elements, e, 40);
    let touched = 0,
      bend = 0.0;
    for (let n = 0; n < 10; n++) touched |= load<u8>(moved + int(nodes, n));
    if (!touched) continue;
    for (let n = 0; n < 10; n++)
      bend += nodeOf(positions, nodes, n).squaredDistance(nodeOf(straight, nodes, n));
    const volume = sixVolumes(
      nodeOf(straight, nodes, 0),
      nodeOf(straight, nodes, 1),
      nodeOf(straight, nodes, 2),
      nodeOf(straight, nodes, 3),
    );
    setDouble(volumes, e, volume);
    if (!bend) continue;
    const least = leastJacobian(positions, nodes, ownScratch(work, 8 * JACOBIAN_WORK));
    setDouble(volumes, e, meanJacobian);
    const keepsAngles = elementQuality(positions, linear, e) >= min(1, elementQuality(straight, linear, e));
    if (
      least >= LEAST_JACOBIAN * volume &&
      keepsAngles &&
      bowOf(positions, nodes, ownScratch(work, 8 * JACOBIAN_WORK)) <= mostBow
    )
      continue;
    for (let n = 0; n < 10; n++) store<u8>(doubtful + int(nodes, n), 1);
  }
}

/** The farthest that an edge's node is from its middle, as a share of its length. */
function bowOf(positions: usize, nodes: usize, work: usize): f64 {
  let most = 0.0;
  for (let pair = 0; pair < 16; pair++) {
    if (pair >> 2 >= (pair & 3)) continue;
    const a = nodeOf(positions, nodes, pair >> 2),
      b = nodeOf(positions, nodes, pair & 3);
    const node = nodeOf(positions, nodes, load<u8>(pair, BETWEEN));
    most = max(most, pointAt(work, 0).middle(a, b).distance(node) / a.distance(b));
  }
  return most;
}

function nodeOf(positions: usize, nodes: usize, n: i32): Point {
  return pointAt(positions, int(nodes, n));
}

/** The Jacobian's determinant is a cubic, and is nowhere below the least of its 20 Bernstein coefficients. */
function leastJacobian(positions: usize, nodes: usize, work: usize): f64 {
  // At corner c, the derivative towards corner a + 1 is twice the difference of two Bézier points. It is point 3c + a.
  const sums = at(work, 13, 24),
    normal = pointAt(work, 12);
  for (let n = 0; n < 12; n++) {
    const slope = bezierPoint(positions, nodes, n / 3, (n % 3) + 1, pointAt(work, n));
    slope.span(bezierPoint(positions, nodes, n / 3, 0, normal), slope).divide(0.5);
  }
  for (let code = 0; code < 64; code++) setDouble(sums, code, 0);
  for (let pair = 0; pair < 16; pair++) {
    const i = pair & 3,
      j = pair >> 2;
    normal.cross(pointAt(work, 3 * i), pointAt(work, 3 * j + 1));
    for (let k = 0; k < 4; k++) {
      const low = min(min(i, j), k),
        high = max(max(i, j), k);
      addDouble(sums, 16 * low + 4 * (i + j + k - low - high) + high, normal.dot(pointAt(work, 3 * k + 2)));
    }
  }
  let least = Infinity;
  meanJacobian = 0;
  for (let i = 0; i < 4; i++) {
    for (let j = i; j < 4; j++) {
      for (let k = j; k < 4; k++) {
        const coefficient = double(sums, 16 * i + 4 * j + k) / (i == k ? 1 : i == j || j == k ? 3 : 6);
        least = min(least, coefficient);
        meanJacobian += coefficient / 20;
      }
    }
  }
  return least;
}

function bezierPoint(positions: usize, nodes: usize, i: i32, j: i32, out: Point): Point {
  const middle = nodeOf(positions, nodes, load<u8>(4 * i + j, BETWEEN));
  return out.between(out.middle(nodeOf(positions, nodes, i), nodeOf(positions, nodes, j)), middle, 2);
}
