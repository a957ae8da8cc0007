/** Limits on the surface's motion from what lies behind it, on level sets laid out as in band.ts. */
import { at, int, Ints, ownScratch, setSingle, single, Singles } from '../../runtime/kernels/memory';
import { gather } from './band';

/** Trilinear value at (x, y, z) samples from a block's corner, however far; the way there leads through neighbours. */
function valueAt(block: i32, neighbours: usize, field: usize, x: f32, y: f32, z: f32): f32 {
  let i = i32(floor(x)),
    j = i32(floor(y)),
    k = i32(floor(z));
  const u = x - f32(i),
    v = y - f32(j),
    w = z - f32(k);
  while ((i | j | k) & ~7) {
    const a = i32(i > 7) - i32(i < 0),
      b = i32(j > 7) - i32(j < 0),
      c = i32(k > 7) - i32(k < 0);
    block = int(neighbours, 27 * block + 13 + a + 3 * b + 9 * c);
    if (block < 0) return 2;
    i -= 8 * a;
    j -= 8 * b;
    k -= 8 * c;
  }
  if (max(i, max(j, k)) < 7) {
    const p = at(field, 512 * block + i + 8 * j + 64 * k, 4);
    const low = v128.load64_lane(p + 32, v128.load64_zero(p), 1),
      high = v128.load64_lane(p + 288, v128.load64_zero(p + 256), 1);
    const level = f32x4.add(low, f32x4.mul(f32x4.splat(w), f32x4.sub(high, low)));
    const near = f32x4.extract_lane(level, 0) * (1 - u) + f32x4.extract_lane(level, 1) * u,
      far = f32x4.extract_lane(level, 2) * (1 - u) + f32x4.extract_lane(level, 3) * u;
    return near + v * (far - near);
  }
  let sum: f32 = 0;
  for (let corner = 0; corner < 8; corner++) {
    const a = i + (corner & 1),
      b = j + ((corner >> 1) & 1),
      c = k + (corner >> 2);
    const other = int(neighbours, 27 * block + 13 + (a >> 3) + 3 * (b >> 3) + 9 * (c >> 3));
    const value: f32 = other < 0 ? 2 : single(field, 512 * other + (a & 7) + 8 * (b & 7) + 64 * (c & 7));
    sum +=
      value *
      select<f32>(u, 1 - u, corner & 1) *
      select<f32>(v, 1 - v, corner & 2) *
      select<f32>(w, 1 - w, corner & 4);
  }
  return sum;
}

/**
 * Writes a limit on the surface's outward move, from the value of `probed` at `depth` cells behind it along its
 * normal. `scratch` has 4096 bytes for each thread.
 * - With `push` > 0 and `field` as `probed`: the least move that keeps a wall `depth` thick, but at most `push`.
 *   Each side makes up half. A wall's rim is free to retreat.
 * - With `push` < 0 and the part shrunk by `depth` as `probed`: the greatest move that leaves no room for a ball of
 *   that radius, but at least `push`.
 */
export function limitByDepth(
  from: i32,
  to: i32,
  list: Ints,
  neighbours: Ints,
  field: Singles,
  domain: Singles,
  probed: Singles,
  depth: f32,
  push: f32,
  out: Singles,
  scratch: Singles,
): void {
  const padded = ownScratch(scratch, 4096);
  const free: f32 = push > 0 ? -2 : 2;
  for (let item = from; item < to; item++) {
    const block = int(list, item);
    let isGathered = false;
    for (let s = 0; s < 512; s++) {
      const own = single(field, 512 * block + s);
      let limit = free;
      if (own > -1.2 && own < 0.9 && single(domain, 512 * block + s) < 0.9) {
        if (!isGathered) gather(block, neighbours, field, padded);
        isGathered = true;
        const i = s & 7,
          j = (s >> 3) & 7,
          k = s >> 6;
        const p = at(padded, 111 + i + 10 * j + 100 * k, 4);
        const dx = single(p, 1) - single(p, -1),
          dy = single(p, 10) - single(p, -10),
          dz = single(p, 100) - single(p, -100);
        const reach: f32 = ((own + depth) * 2) / sqrt<f32>(dx * dx + dy * dy + dz * dz + 1e-9);
        const x = f32(i) - reach * dx,
          y = f32(j) - reach * dy,
          z = f32(k) - reach * dz;
        let behind = valueAt(block, neighbours, probed, x, y, z);
        if (push < 0) limit = max<f32>(behind, push);
        else {
          // The domain ends the wall only where the probe leaves through it, not where it runs along it.
          const along = max<f32>(0, single(domain, 512 * block + s) + 0.75);
          if (single(domain, 512 * block + s) + own + depth - along > behind)
            behind = max<f32>(behind, valueAt(block, neighbours, domain, x, y, z) - along);
          limit = behind < -0.5 ? behind * 4 + 1.75 : min<f32>(behind * 0.5, push);
        }
      }
      setSingle(out, 512 * block + s, limit);
    }
  }
}
