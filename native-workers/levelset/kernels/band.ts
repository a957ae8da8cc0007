/**
 * Level sets as singles, in cells, with 512 samples for each block of the scene. The items are entries of `list`,
 * which names blocks; `neighbours` has the 27 blocks round each, x fastest, or -1 where there is only void.
 */
import { at, int, Ints, ownScratch, setInt, Shorts, Singles } from '../../runtime/kernels/memory';
import { BAND_CELLS, QUANTA, SOLID } from './constants';

const BAND = f32(BAND_CELLS);
/** Byte steps in a brick with a border of one sample. */
const Y: usize = 40;
const Z: usize = 400;

/** `slots` has each block's place in `samples`, or EMPTY or SOLID. The items are blocks. */
export function unpackBricks(from: i32, to: i32, slots: Ints, samples: Shorts, out: Singles): void {
  for (let block = from; block < to; block++) {
    const slot = int(slots, block);
    for (let i = 0; i < 128; i++) {
      const value =
        slot < 0
          ? f32x4.splat(slot == SOLID ? -BAND : BAND)
          : f32x4.mul(
              f32x4.convert_i32x4_s(v128.load16x4_s(at(samples, 128 * slot + i, 8))),
              f32x4.splat(1 / f32(QUANTA)),
            );
      v128.store(at(out, 128 * block + i, 16), value);
    }
  }
}

/**
 * Rounds to 16 bits. `moved` tells for each block whether it is to be stored: the surface has moved by more than
 * `least` inside the domain, or any sample by ten times that.
 */
export function packBricks(
  from: i32,
  to: i32,
  list: Ints,
  before: Singles,
  after: Singles,
  domain: Singles,
  least: f32,
  out: Shorts,
  moved: Ints,
): void {
  for (let item = from; item < to; item++) {
    const block = int(list, item);
    let any = i32x4.splat(0);
    for (let i = 128 * block; i < 128 * block + 128; i++) {
      const old = v128.load(at(before, i, 16));
      const value = f32x4.pmax(
        f32x4.splat(-BAND),
        f32x4.pmin(f32x4.splat(BAND), v128.load(at(after, i, 16))),
      );
      const shows = v128.and(
        f32x4.lt(f32x4.abs(old), f32x4.splat(0.4)),
        f32x4.lt(v128.load(at(domain, i, 16)), f32x4.splat(0.3)),
      );
      any = v128.or(
        any,
        f32x4.gt(
          f32x4.abs(f32x4.sub(value, old)),
          v128.bitselect(f32x4.splat(least), f32x4.splat(10 * least), shows),
        ),
      );
      const rounded = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(value, f32x4.splat(f32(QUANTA)))));
      v128.store64_lane(at(out, i, 8), i16x8.narrow_i32x4_s(rounded, rounded), 0);
    }
    setInt(moved, block, i32(v128.any_true(any)));
  }
}

/** Copies a block and one sample round it into 10 × 10 × 10 singles. */
export function gather(block: i32, neighbours: usize, field: usize, out: usize): void {
  const empty = f32x4.splat(BAND);
  for (let k = -1; k < 9; k++) {
    for (let j = -1; j < 9; j++, out += Y) {
      const near = at(neighbours, 27 * block + 3 * ((j + 8) >> 3) + 9 * ((k + 8) >> 3), 4);
      const line = at(field, (j & 7) + 8 * (k & 7), 32);
      const left = int(near, 0),
        middle = int(near, 1),
        right = int(near, 2);
      store<f32>(out, left < 0 ? BAND : load<f32>(at(line, left, 2048), 28));
      v128.store(out, middle < 0 ? empty : v128.load(at(line, middle, 2048)), 4);
      v128.store(out, middle < 0 ? empty : v128.load(at(line, middle, 2048), 16), 20);
      store<f32>(out, right < 0 ? BAND : load<f32>(at(line, right, 2048)), 36);
    }
  }
}

/** Address, in a gathered block, of the i-th group of four samples. */
function gathered(padded: usize, i: i32): usize {
  return padded + Z + Y + 4 + 16 * (i & 1) + Y * ((i >> 1) & 7) + Z * (i >> 4);
}

function square(v: v128): v128 {
  return f32x4.mul(v, v);
}

/**
 * One Jacobi step towards a signed distance. Samples next to the surface hold it in place: they are only divided
 * by the slope, if `rescale` and that is far from 1. The others solve |∇φ| = 1 from their nearer neighbours.
 * `scratch` has 4096 bytes for each thread.
 */
export function redistanceBricks(
  from: i32,
  to: i32,
  list: Ints,
  neighbours: Ints,
  field: Singles,
  out: Singles,
  rescale: bool,
  scratch: Singles,
): void {
  const padded = ownScratch(scratch, 4096);
  const half = f32x4.splat(0.5),
    zero = f32x4.splat(0);
  for (let item = from; item < to; item++) {
    const block = int(list, item);
    gather(block, neighbours, field, padded);
    for (let i = 0; i < 128; i++) {
      const p = gathered(padded, i);
      const sign = v128.and(v128.load(p), f32x4.splat(-0));
      // Everything is mirrored so that this sample is positive.
      let own = f32x4.abs(v128.load(p));
      const x = f32x4.pmin(v128.xor(v128.load(p - 4), sign), v128.xor(v128.load(p + 4), sign));
      const y = f32x4.pmin(v128.xor(v128.load(p - Y), sign), v128.xor(v128.load(p + Y), sign));
      const z = f32x4.pmin(v128.xor(v128.load(p - Z), sign), v128.xor(v128.load(p + Z), sign));
      const a = f32x4.pmin(f32x4.pmin(x, y), z);
      let value = f32x4.splat(BAND);
      if (v128.any_true(f32x4.lt(a, value))) {
        const c = f32x4.pmax(f32x4.pmax(x, y), z);
        const b = f32x4.pmax(f32x4.pmin(x, y), f32x4.pmin(f32x4.pmax(x, y), z));
        const one = f32x4.add(a, half);
        const two = f32x4.mul(
          half,
          f32x4.add(f32x4.add(a, b), f32x4.sqrt(f32x4.sub(half, square(f32x4.sub(a, b))))),
        );
        const spread = f32x4.add(
          square(f32x4.sub(a, b)),
          f32x4.add(square(f32x4.sub(b, c)), square(f32x4.sub(a, c))),
        );
        const three = f32x4.mul(
          f32x4.splat(1.0 / 3),
          f32x4.add(f32x4.add(a, f32x4.add(b, c)), f32x4.sqrt(f32x4.sub(f32x4.splat(0.75), spread))),
        );
        value = f32x4.pmin(
          value,
          v128.bitselect(one, v128.bitselect(two, three, f32x4.le(two, c)), f32x4.le(one, b)),
        );
        if (rescale) {
          const dx = f32x4.pmax(zero, f32x4.sub(own, x)),
            dy = f32x4.pmax(zero, f32x4.sub(own, y)),
            dz = f32x4.pmax(zero, f32x4.sub(own, z));
          const slope = f32x4.mul(
            f32x4.splat(2),
            f32x4.sqrt(f32x4.add(square(dx), f32x4.add(square(dy), square(dz)))),
          );
          const allowed = f32x4.pmax(f32x4.splat(0.8), f32x4.pmin(f32x4.splat(1.25), slope));
          own = f32x4.div(f32x4.mul(own, allowed), f32x4.pmax(f32x4.splat(1e-6), slope));
        }
        value = v128.bitselect(own, value, f32x4.le(a, zero));
      }
      v128.store(at(out, 128 * block + i, 16), v128.or(value, sign));
    }
  }
}

function second(p: usize, step: usize): v128 {
  const own = v128.load(p);
  return f32x4.sub(f32x4.add(v128.load(p + step), v128.load(p - step)), f32x4.add(own, own));
}

function twisted(p: usize, u: usize, v: usize): v128 {
  return f32x4.sub(
    f32x4.add(v128.load(p + u + v), v128.load(p - u - v)),
    f32x4.add(v128.load(p + u - v), v128.load(p - u + v)),
  );
}

/** The terms of ∇φᵀ · adj(∇²φ) · ∇φ that belong to the step u, where a, b and c are the slopes along u, v and w. */
function cofactorTerms(p: usize, u: usize, v: usize, w: usize, a: v128, b: v128, c: v128): v128 {
  const four = f32x4.splat(4),
    vw = twisted(p, v, w);
  const own = f32x4.sub(f32x4.mul(f32x4.mul(four, second(p, v)), f32x4.mul(four, second(p, w))), square(vw));
  const across = f32x4.sub(
    f32x4.mul(twisted(p, u, v), twisted(p, u, w)),
    f32x4.mul(f32x4.mul(four, second(p, u)), vw),
  );
  return f32x4.add(f32x4.mul(square(a), own), f32x4.mul(f32x4.mul(f32x4.add(b, b), c), across));
}

/** The product of the principal curvatures, from the slopes along x, y and z. */
function gaussianCurvature(p: usize, x: v128, y: v128, z: v128): v128 {
  const sum = f32x4.add(
    f32x4.add(cofactorTerms(p, 4, Y, Z, x, y, z), cofactorTerms(p, Y, Z, 4, y, z, x)),
    cofactorTerms(p, Z, 4, Y, z, x, y),
  );
  return f32x4.div(sum, f32x4.add(f32x4.add(square(x), square(y)), f32x4.add(square(z), f32x4.splat(0.02))));
}

/**
 * Moves the surface inwards by `amount` times the sum of its principal curvatures, and by `sharp` times what that
 * sum has beyond ±`limit`. Moves it outwards by `filling` times what its most hollow curvature has beyond `hollow`.
 * Stable while `amount`, `sharp` and `filling` add up to at most 1/16.
 */
export function smoothBricks(
  from: i32,
  to: i32,
  list: Ints,
  neighbours: Ints,
  field: Singles,
  out: Singles,
  amount: f32,
  sharp: f32,
  limit: f32,
  filling: f32,
  hollow: f32,
  scratch: Singles,
): void {
  const padded = ownScratch(scratch, 4096);
  for (let item = from; item < to; item++) {
    const block = int(list, item);
    gather(block, neighbours, field, padded);
    for (let i = 0; i < 128; i++) {
      const p = gathered(padded, i);
      let value = v128.load(p);
      const near = f32x4.lt(f32x4.abs(value), f32x4.splat(1.3));
      if (v128.any_true(near)) {
        const x = f32x4.sub(v128.load(p + 4), v128.load(p - 4)),
          y = f32x4.sub(v128.load(p + Y), v128.load(p - Y)),
          z = f32x4.sub(v128.load(p + Z), v128.load(p - Z));
        const xx = square(x),
          yy = square(y),
          zz = square(z);
        const straight = f32x4.add(
          f32x4.add(f32x4.mul(second(p, 4), f32x4.add(yy, zz)), f32x4.mul(second(p, Y), f32x4.add(xx, zz))),
          f32x4.mul(second(p, Z), f32x4.add(xx, yy)),
        );
        const mixed = f32x4.add(
          f32x4.add(
            f32x4.mul(twisted(p, 4, Y), f32x4.mul(x, y)),
            f32x4.mul(twisted(p, Y, Z), f32x4.mul(y, z)),
          ),
          f32x4.mul(twisted(p, 4, Z), f32x4.mul(x, z)),
        );
        const curvature = f32x4.div(
          f32x4.sub(f32x4.mul(f32x4.splat(4), straight), f32x4.add(mixed, mixed)),
          f32x4.add(f32x4.add(xx, yy), f32x4.add(zz, f32x4.splat(0.02))),
        );
        const excess = f32x4.sub(
          curvature,
          f32x4.pmax(f32x4.splat(-limit), f32x4.pmin(f32x4.splat(limit), curvature)),
        );
        let move = f32x4.add(
          f32x4.mul(curvature, f32x4.splat(amount)),
          f32x4.mul(excess, f32x4.splat(sharp)),
        );
        if (filling) {
          const half = f32x4.mul(curvature, f32x4.splat(0.5));
          const spread = f32x4.pmax(f32x4.splat(0), f32x4.sub(square(half), gaussianCurvature(p, x, y, z)));
          const lack = f32x4.add(f32x4.sub(half, f32x4.sqrt(spread)), f32x4.splat(hollow));
          move = f32x4.add(move, f32x4.mul(f32x4.pmin(f32x4.splat(0), lack), f32x4.splat(filling)));
        }
        value = f32x4.add(value, v128.and(near, move));
      }
      v128.store(at(out, 128 * block + i, 16), value);
    }
  }
}
