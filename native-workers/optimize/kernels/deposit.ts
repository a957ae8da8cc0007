/** From the mesh to the level set's grid; see optimize/deposit.ts. */
import {
  at,
  double,
  Doubles,
  int,
  Ints,
  MaybeInts,
  normalOf,
  setDouble,
  setInt,
  setSingle,
  single,
  Singles,
} from '../../runtime/kernels/memory';

/** Runs as one chunk. Adds a third of each triangle's area to its corners, which have four singles each, in lane 1. */
export function lumpAreas(_from: i32, count: i32, positions: Doubles, triangles: Ints, out: Singles): void {
  for (let t = 0; t < 3 * count; t += 3) {
    const a = at(positions, int(triangles, t), 24),
      b = at(positions, int(triangles, t + 1), 24),
      c = at(positions, int(triangles, t + 2), 24);
    let squared: f64 = 0;
    for (let i = 0, j = 2; i < 3; j = i++) {
      const normal = normalOf(a, b, c, i, j);
      squared += normal * normal;
    }
    for (let n = t; n < t + 3; n++) {
      const place = 4 * int(triangles, n) + 1;
      setSingle(out, place, single(out, place) + f32(sqrt(squared) / 6));
    }
  }
}

/** Follows `lumpAreas`, and fills the other lanes. A node counts for at most `most` of volume. */
export function weighNodes(
  from: i32,
  to: i32,
  energy: Singles,
  gradient: Singles,
  volumes: Singles,
  most: f32,
  out: Singles,
): void {
  for (let n = from; n < to; n++) {
    const area = single(out, 4 * n + 1),
      volume = min(most, single(volumes, n));
    v128.store(at(out, n, 16), f32x4(area * single(energy, n), area, volume * single(gradient, n), volume));
  }
}

/**
 * Runs as one chunk. Lists the four Gauss points of each element above the volume `least`, with the values 0, 0,
 * `gradient` times the point's volume, and that volume. `near` is a point's share of its own corner, and `volumes`
 * has each node's share of the volume. `result` receives the number of points.
 */
export function listCoarsePoints(
  _from: i32,
  count: i32,
  positions: Doubles,
  elements: MaybeInts,
  gradient: Singles,
  volumes: Singles,
  least: f64,
  near: f64,
  points: Doubles,
  values: Singles,
  result: Ints,
): void {
  let used = 0;
  for (let e = 0; e < 4 * count; e += 4) {
    if (single(volumes, int(elements, e + 3)) < least) continue;
    const a = at(positions, int(elements, e), 24),
      b = at(positions, int(elements, e + 1), 24),
      c = at(positions, int(elements, e + 2), 24),
      d = at(positions, int(elements, e + 3), 24);
    let volume: f64 = 0;
    for (let k = 0; k < 3; k++)
      volume += (normalOf(a, b, c, (k + 1) % 3, (k + 2) % 3) * (double(d, k) - double(a, k))) / 6;
    for (let g = 0; volume > least && g < 4; g++, used++) {
      let x: f64 = 0,
        y: f64 = 0,
        z: f64 = 0,
        value: f64 = 0;
      for (let corner = 0; corner < 4; corner++) {
        const n = int(elements, e + corner);
        const share: f64 = corner == g ? near : (1.0 - near) / 3;
        x += share * double(positions, 3 * n);
        y += share * double(positions, 3 * n + 1);
        z += share * double(positions, 3 * n + 2);
        value += share * single(gradient, n);
      }
      setDouble(points, 3 * used, x);
      setDouble(points, 3 * used + 1, y);
      setDouble(points, 3 * used + 2, z);
      v128.store(at(values, used, 16), f32x4(0, 0, f32((value * volume) / 4), f32(volume / 4)));
    }
  }
  setInt(result, 0, used);
}
