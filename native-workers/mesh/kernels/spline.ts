/** A level set as a cubic B-spline of its samples, whose surface has a continuous curvature. */
import { Point } from '../../geometry/kernels/point';
import { QUANTA } from '../../levelset/kernels/constants';
import { LevelSet, sampleAt } from './scene';

/** In cells: beyond this the nearest sample will do. */
const FAR = 1.75;

/** The weights of four samples in a row, at a share `t` of the way between the middle two. */
function weightsAt(t: f32): v128 {
  const s: f32 = 1 - t;
  const sixfold = f32x4(s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t);
  return f32x4.div(sixfold, f32x4.splat(6));
}

/** Their derivatives by `t`. */
function slopesAt(t: f32): v128 {
  const s: f32 = 1 - t;
  return f32x4.div(f32x4(-s * s, t * (3 * t - 4), s * (4 - 3 * s), t * t), f32x4.splat(2));
}

/** Lane `index` in all four. */
function spread(lanes: v128, index: i32): v128 {
  return v128.swizzle(lanes, i32x4.splat(0x03020100 + 0x04040404 * index));
}

function dot(a: v128, b: v128): f64 {
  const products = f32x4.mul(a, b);
  const low = f32x4.extract_lane(products, 0) + f32x4.extract_lane(products, 1);
  return low + f32x4.extract_lane(products, 2) + f32x4.extract_lane(products, 3);
}

/** The value in cells, and its gradient. */
export function splineAt(levelSet: LevelSet, point: Point, gradient: Point): f64 {
  const i = i32(floor(2 * point.x)),
    j = i32(floor(2 * point.y)),
    k = i32(floor(2 * point.z));
  const rough = f64(sampleAt(levelSet, i, j, k)) / QUANTA;
  gradient.set(0, 0, 0);
  if (abs(rough) > FAR) return rough;
  const u = f32(2 * point.x - i),
    v = f32(2 * point.y - j),
    w = f32(2 * point.z - k);
  // The lanes are the samples along x.
  let values = f32x4.splat(0),
    byY = values,
    byZ = values;
  for (let c = 0; c < 4; c++) {
    let layer = f32x4.splat(0),
      rise = layer;
    for (let b = 0; b < 4; b++) {
      const row = rowAt(levelSet, i - 1, j + b - 1, k + c - 1);
      layer = f32x4.add(layer, f32x4.mul(row, spread(weightsAt(v), b)));
      rise = f32x4.add(rise, f32x4.mul(row, spread(slopesAt(v), b)));
    }
    values = f32x4.add(values, f32x4.mul(layer, spread(weightsAt(w), c)));
    byY = f32x4.add(byY, f32x4.mul(rise, spread(weightsAt(w), c)));
    byZ = f32x4.add(byZ, f32x4.mul(layer, spread(slopesAt(w), c)));
  }
  gradient.set(dot(values, slopesAt(u)), dot(byY, weightsAt(u)), dot(byZ, weightsAt(u))).divide(QUANTA / 2);
  return dot(values, weightsAt(u)) / QUANTA;
}

function rowAt(levelSet: LevelSet, i: i32, j: i32, k: i32): v128 {
  return f32x4.convert_i32x4_s(
    i32x4(
      sampleAt(levelSet, i, j, k),
      sampleAt(levelSet, i + 1, j, k),
      sampleAt(levelSet, i + 2, j, k),
      sampleAt(levelSet, i + 3, j, k),
    ),
  );
}
