/** The design update on level sets laid out as in band.ts. */
import {
  at,
  Doubles,
  int,
  Ints,
  MaybeSingles,
  ownScratch,
  setDouble,
  setSingle,
  Singles,
  sumThree,
} from '../../runtime/kernels/memory';

/** Blurs the middle five of a line of eleven pairs, in place, towards its start. The weights are symmetric. */
function blurLine(line: usize, step: usize, weights: usize): void {
  const far = v128.load32_splat(weights),
    mid = v128.load32_splat(weights, 4),
    near = v128.load32_splat(weights, 8),
    own = v128.load32_splat(weights, 12);
  let a = v128.load(line),
    b = v128.load(line + step),
    c = v128.load(line + 2 * step),
    d = v128.load(line + 3 * step),
    e = v128.load(line + 4 * step),
    f = v128.load(line + 5 * step);
  for (let i = 0; i < 5; i++, line += step) {
    const g = v128.load(line + 6 * step);
    const outer = f32x4.add(f32x4.mul(far, f32x4.add(a, g)), f32x4.mul(mid, f32x4.add(b, f)));
    v128.store(line, f32x4.add(outer, f32x4.add(f32x4.mul(near, f32x4.add(c, e)), f32x4.mul(own, d))));
    a = b;
    b = c;
    c = d;
    d = e;
    e = f;
    f = g;
  }
}

/**
 * Spreads two fields to the samples. `grid` has, for each of a block's 64 cell corners, a weighted sum and its
 * weight for both fields; they are blurred with the seven `weights` along each axis and divided, which also
 * carries them three cells into the void. Beyond that the result is 0. `scratch` has 24576 bytes for each thread.
 */
export function spreadToSamples(
  from: i32,
  to: i32,
  list: Ints,
  neighbours: Ints,
  grid: Singles,
  weights: Singles,
  first: Singles,
  second: Singles,
  scratch: Singles,
): void {
  const nodes = ownScratch(scratch, 24576);
  for (let item = from; item < to; item++) {
    const block = int(list, item);
    for (let k = 1, n = 0; k < 12; k++) {
      for (let j = 1; j < 12; j++) {
        for (let side = 0; side < 3; side++) {
          const other = int(neighbours, 27 * block + side + 3 * (j >> 2) + 9 * (k >> 2));
          const row = at(grid, 64 * other + 4 * (j & 3) + 16 * (k & 3), 16);
          for (let i = i32(side === 0); i < 4; i++, n++)
            v128.store(at(nodes, n, 16), other < 0 ? f32x4.splat(0) : v128.load(at(row, i, 16)));
        }
      }
    }
    for (let line = 0; line < 121; line++) blurLine(at(nodes, 11 * line, 16), 16, weights);
    for (let k = 0; k < 11; k++)
      for (let i = 0; i < 5; i++) blurLine(at(nodes, 121 * k + i, 16), 176, weights);
    for (let j = 0; j < 5; j++)
      for (let i = 0; i < 5; i++) blurLine(at(nodes, 11 * j + i, 16), 1936, weights);
    for (let n = 0; n < 125; n++) {
      const node = at(nodes, (n % 5) + 11 * ((n / 5) % 5) + 121 * (n / 25), 16);
      const sums = v128.load(node);
      v128.store(
        node,
        f32x4.div(sums, f32x4.pmax(f32x4.splat(1e-30), v128.shuffle<f32>(sums, sums, 1, 1, 3, 3))),
      );
    }
    for (let line = 0; line < 64; line++) {
      const j = line & 7,
        k = line >> 3;
      let p = at(nodes, 11 * (j >> 1) + 121 * (k >> 1), 16);
      const y: usize = 176 * (j & 1),
        z: usize = 1936 * (k & 1);
      let last = f32x4.splat(0);
      for (let i = 0, s = 512 * block + 8 * line; i < 5; i++, p += 16) {
        const here = f32x4.mul(
          f32x4.splat(0.25),
          f32x4.add(
            f32x4.add(v128.load(p), v128.load(p + y)),
            f32x4.add(v128.load(p + z), v128.load(p + y + z)),
          ),
        );
        if (i > 0) storePair(first, second, s++, f32x4.mul(f32x4.splat(0.5), f32x4.add(last, here)));
        if (i < 4) storePair(first, second, s++, here);
        last = here;
      }
    }
  }
}

function storePair(first: usize, second: usize, sample: i32, values: v128): void {
  setSingle(first, sample, f32x4.extract_lane(values, 0));
  setSingle(second, sample, f32x4.extract_lane(values, 2));
}

/** Turns `drift` from an earlier field into a `share` of the outward move since then, which counts up to `most`. */
export function findDrift(
  from: i32,
  to: i32,
  list: Ints,
  field: Singles,
  drift: Singles,
  share: f32,
  most: f32,
): void {
  for (let item = from; item < to; item++) {
    for (let o = at(0, int(list, item), 2048), end = o + 2048; o < end; o += 16) {
      const move = f32x4.sub(v128.load(drift + o), v128.load(field + o));
      const counted = f32x4.pmax(f32x4.splat(-most), f32x4.pmin(f32x4.splat(most), move));
      v128.store(drift + o, f32x4.mul(counted, f32x4.splat(share)));
    }
  }
}

/**
 * Moves the surface outwards by step · (e - λ) / (|m| + λ), with `energy` e and `magnitude` m, and by `drift` where that goes the same
 * way, but by at least `least`
 * and at most `most`. Then opens holes where `gradient` is below `threshold`. Last, the value is kept below `ceiling`
 * and above `floor`.
 */
export function moveBricks(
  from: i32,
  to: i32,
  list: Ints,
  field: Singles,
  energy: Singles,
  magnitude: Singles,
  gradient: Singles,
  drift: MaybeSingles,
  least: Singles,
  most: MaybeSingles,
  floor: Singles,
  ceiling: Singles,
  multiplier: f32,
  step: f32,
  threshold: f32,
  out: Singles,
  domain: Singles,
  volumes: Doubles,
): void {
  const lambda = f32x4.splat(multiplier);
  const holeSlope = f32x4.splat(threshold > 0 ? 6 / threshold : 0);
  for (let item = from; item < to; item++) {
    for (let o = at(0, int(list, item), 2048), end = o + 2048; o < end; o += 16) {
      const e = v128.load(energy + o);
      let move = f32x4.mul(
        f32x4.splat(step),
        f32x4.div(f32x4.sub(e, lambda), f32x4.add(f32x4.abs(v128.load(magnitude + o)), lambda)),
      );
      if (drift) {
        const old = v128.load(drift + o);
        move = f32x4.add(move, v128.and(old, f32x4.gt(f32x4.mul(old, move), f32x4.splat(0))));
      }
      move = f32x4.pmax(move, v128.load(least + o));
      if (most) move = f32x4.pmin(move, v128.load(most + o));
      let value = f32x4.sub(v128.load(field + o), move);
      if (threshold > 0)
        value = f32x4.pmax(value, f32x4.sub(f32x4.splat(6), f32x4.mul(holeSlope, v128.load(gradient + o))));
      v128.store(out + o, within(value, floor + o, ceiling + o));
    }
    measureBricks(item, item + 1, list, out, domain, volumes);
  }
}

function within(value: v128, floor: usize, ceiling: usize): v128 {
  return f32x4.pmax(v128.load(floor), f32x4.pmin(value, v128.load(ceiling)));
}

/** Keeps a field below `ceiling` and above `floor`, as far as they are given. */
export function clampBricks(
  from: i32,
  to: i32,
  list: Ints,
  field: Singles,
  floor: MaybeSingles,
  ceiling: MaybeSingles,
): void {
  for (let item = from; item < to; item++) {
    for (let o = at(0, int(list, item), 2048), end = o + 2048; o < end; o += 16) {
      const own = v128.load(field + o);
      const below = ceiling ? f32x4.pmin(own, v128.load(ceiling + o)) : own;
      v128.store(field + o, floor ? f32x4.pmax(v128.load(floor + o), below) : below);
    }
  }
}

/** The volume in cells³ that is inside both the field and the domain, for each item. */
export function measureBricks(
  from: i32,
  to: i32,
  list: Ints,
  field: Singles,
  domain: Singles,
  volumes: Doubles,
): void {
  const one = f32x4.splat(1);
  for (let item = from; item < to; item++) {
    let volume = f32x4.splat(0);
    for (let o = at(0, int(list, item), 2048), end = o + 2048; o < end; o += 16) {
      const depth = f32x4.pmax(v128.load(field + o), v128.load(domain + o));
      volume = f32x4.add(
        volume,
        f32x4.pmax(f32x4.splat(0), f32x4.pmin(one, f32x4.sub(f32x4.splat(0.5), f32x4.add(depth, depth)))),
      );
    }
    setDouble(volumes, item, f64(sumThree(volume) + f32x4.extract_lane(volume, 3)) / 8);
  }
}

/** out = max(field, other) + offset: the intersection of two solids, shrunk by `offset`. */
export function intersectBricks(
  from: i32,
  to: i32,
  list: Ints,
  field: Singles,
  other: Singles,
  offset: f32,
  out: Singles,
): void {
  for (let item = from; item < to; item++) {
    for (let o = at(0, int(list, item), 2048), end = o + 2048; o < end; o += 16) {
      v128.store(
        out + o,
        f32x4.add(f32x4.pmax(v128.load(field + o), v128.load(other + o)), f32x4.splat(offset)),
      );
    }
  }
}
