/** Distances to triangles, at given points and at the samples of bricks. See levelset/sampling.ts. */
import {
  closest,
  closestAgain,
  nearestPoint,
  nearestTriangle,
  triangleNormal,
} from '../../geometry/kernels/closest';
import { CALLER_VECTORS, Point, pointAt, vector } from '../../geometry/kernels/point';
import { Tree } from '../../geometry/kernels/tree';
import { at, double, Doubles, int, Ints, setDouble, setInt, Shorts } from '../../runtime/kernels/memory';
import { BAND_CELLS, QUANTA } from './constants';

/** A sample this near the surface, in cells, counts as on it. */
const ON_SURFACE = 1e-6;

/** For each point the nearest triangle and its distance, or -1 and `limit`. */
export function findNearest(
  from: i32,
  to: i32,
  tree: Tree,
  points: Doubles,
  limit: f64,
  triangles: Ints,
  distances: Doubles,
): void {
  for (let n = from; n < to; n++) {
    setDouble(distances, n, closest(tree, pointAt(points, n), limit));
    setInt(triangles, n, nearestTriangle);
  }
}

/** `corners` has each brick's first sample as a point. The distances have no sign yet. */
export function sampleDistances(from: i32, to: i32, tree: Tree, corners: Doubles, samples: Shorts): void {
  for (let i = 512 * from; i < 512 * to; i++) {
    // Every other line and layer runs backwards, so that each sample is beside the last.
    const s = i ^ (i & 8 ? 7 : 0) ^ (i & 64 ? 56 : 0);
    const point = placeOf(corners, s);
    const distance = i & 511 ? closestAgain(tree, point, BAND_CELLS) : closest(tree, point, BAND_CELLS);
    store<i16>(at(samples, s, 2), distance < ON_SURFACE ? 0 : max(1, quantaOf(distance)));
  }
}

/**
 * Makes the samples negative that are inside. The lines of samples along x are numbered brick row by brick row, 64 in
 * each, with `along` rows in y. Their `crossings` are pairs of x and ±1, from `starts[line]` on.
 */
export function signSamples(
  from: i32,
  to: i32,
  corners: Doubles,
  along: i32,
  starts: Ints,
  crossings: Doubles,
  samples: Shorts,
): void {
  for (let s = 512 * from; s < 512 * to; s++) {
    const corner = pointAt(corners, s >> 9);
    const line = 16 * (i32(corner.y) + along * i32(corner.z)) + ((s >> 3) & 63),
      x = corner.x + 0.5 * (s & 7);
    let winding = 0.0;
    for (let i = int(starts, line); i < int(starts, line + 1); i += 2)
      if (double(crossings, i) < x) winding += double(crossings, i + 1);
    if (winding > 0) store<i16>(at(samples, s, 2), -load<i16>(at(samples, s, 2)));
  }
}

/** The material within `depth` cells of open triangles, on either side, and up to `margin` beyond their border. */
export function sampleLayer(
  from: i32,
  to: i32,
  tree: Tree,
  corners: Doubles,
  depth: f64,
  margin: f64,
  samples: Shorts,
): void {
  const normal = vector(CALLER_VECTORS + 1);
  for (let s = 512 * from; s < 512 * to; s++) {
    const point = placeOf(corners, s);
    const distance = closest(tree, point, depth + margin + BAND_CELLS);
    let value: f64 = BAND_CELLS;
    if (nearestTriangle >= 0) {
      triangleNormal(tree, nearestTriangle, normal);
      const along = abs(point.along(nearestPoint(), normal));
      const beyond = sqrt(max(0, distance * distance - along * along));
      // The margin's far edge is rounded, and the layer is as deep to the patch's very border.
      const inset = along - depth + margin;
      const edge =
        inset > 0 ? Math.hypot(inset, beyond) - margin : beyond > 0.01 ? beyond - margin : -Infinity;
      value = max<f64>(-BAND_CELLS, min<f64>(BAND_CELLS, max(edge, along - depth)));
    }
    store<i16>(at(samples, s, 2), quantaOf(value));
  }
}

function placeOf(corners: usize, sample: i32): Point {
  const offset = vector(CALLER_VECTORS).set(sample & 7, (sample >> 3) & 7, (sample >> 6) & 7);
  return offset.step(pointAt(corners, sample >> 9), 0.5, offset);
}

function quantaOf(cells: f64): i32 {
  return i32(Math.round(cells * QUANTA));
}
