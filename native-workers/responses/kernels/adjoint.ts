/**
 * Sensitivities on four-node tetrahedra, for an objective of the nodal stresses. `slopes` has six singles a node:
 * the objective's derivative by that node's stress, over the volume of the elements round it. So an element's
 * stress counts with its volume times A, the sum of the slopes of its corners.
 */
import {
  at,
  double,
  Doubles,
  int,
  Ints,
  MaybeDoubles,
  normalOf,
  setDouble,
  setSingle,
  single,
  Singles,
} from '../../runtime/kernels/memory';

/** Singles in an element's record: a tensor by rows, then the two mutual energies. All are times the volume. */
const RECORD = 12;

/** The records whose nodal forces are the adjoint load: C:A. */
export function adjointStresses(
  from: i32,
  to: i32,
  elements: Ints,
  gradients: Singles,
  slopes: Singles,
  lambda: f32,
  mu: f32,
  out: Singles,
): void {
  for (let e = from; e < to; e++) {
    const volume = single(gradients, 12 * e + 11);
    const pressure =
      lambda *
      (slope(elements, slopes, e, 0) + slope(elements, slopes, e, 1) + slope(elements, slopes, e, 2));
    const record = at(out, e, 4 * RECORD);
    for (let i = 0; i < 3; i++) {
      const j = (i + 1) % 3;
      const shear = mu * 2 * volume * slope(elements, slopes, e, 3 + i);
      setSingle(record, 4 * i, volume * (pressure + mu * 2 * slope(elements, slopes, e, i)));
      setSingle(record, 3 * i + j, shear);
      setSingle(record, 3 * j + i, shear);
    }
  }
}

function slope(elements: usize, slopes: usize, e: i32, component: i32): f32 {
  let sum: f32 = 0;
  for (let n = 4 * e; n < 4 * e + 4; n++) sum += single(slopes, 6 * int(elements, n) + component);
  return sum;
}

/**
 * Adds Eshelby's tensor (τ:e + c) I − ∇uᵀτ + ∇vᵀσ to each record, with the elastic strain e = ε(u) − ε*I, its
 * stress σ, and τ = C:(A − ε(v)) for the adjoint v. Also adds σ:ε(v) and tr σ tr ε(v). `primal` and `adjoint` are
 * from `linearGradients`, and `loads` from `adjointStresses`. c is the sum of `densities` over the corners, and ε*
 * the mean of `eigenstrain`, which may be null.
 */
export function addEshelbyTensors(
  from: i32,
  to: i32,
  elements: Ints,
  primal: Singles,
  adjoint: Singles,
  loads: Singles,
  densities: Doubles,
  eigenstrain: MaybeDoubles,
  lambda: f32,
  mu: f32,
  out: Singles,
): void {
  for (let e = from; e < to; e++) {
    const u = at(primal, e, 48),
      v = at(adjoint, e, 48),
      load = at(loads, e, 4 * RECORD),
      record = at(out, e, 4 * RECORD);
    const volume = single(u, 11);
    const inverse: f32 = 1 / volume;
    let density: f64 = 0,
      free: f32 = 0;
    for (let n = 4 * e; n < 4 * e + 4; n++) {
      density += double(densities, int(elements, n));
      if (eigenstrain) free += f32(0.25 * double(eigenstrain, int(elements, n)));
    }
    const swelling = inverse * (single(u, 0) + single(u, 4) + single(u, 8)) - 3 * free;
    const adjointSwelling = single(v, 0) + single(v, 4) + single(v, 8);
    let work = f32(density) * volume,
      mutual: f32 = 0;
    for (let i = 0; i < 3; i++) {
      for (let k = 0; k < 3; k++) {
        const diagonal = f32(i32(i == k));
        const strain: f32 = 0.5 * inverse * (single(u, 3 * i + k) + single(u, 3 * k + i)) - diagonal * free;
        const adjointStrain: f32 = 0.5 * (single(v, 3 * i + k) + single(v, 3 * k + i));
        const sigma = mu * 2 * strain + diagonal * lambda * swelling;
        const tau = single(load, 3 * i + k) - mu * 2 * adjointStrain - diagonal * lambda * adjointSwelling;
        work += tau * strain;
        mutual += sigma * adjointStrain;
        for (let j = 0; j < 3; j++)
          addSingle(record, 3 * j + k, single(v, 3 * j + i) * sigma - inverse * single(u, 3 * j + i) * tau);
      }
    }
    for (let i = 0; i < 9; i += 4) addSingle(record, i, work);
    addSingle(record, 9, mutual);
    addSingle(record, 10, (lambda * 3 + mu * 2) * swelling * adjointSwelling);
    setSingle(record, 11, volume);
  }
}

function addSingle(array: usize, index: i32, value: f32): void {
  setSingle(array, index, single(array, index) + value);
}

/** For each node, the sum over its elements of the record's tensor times the gradient of its shape function. */
export function tensorForces(
  from: i32,
  to: i32,
  positions: Doubles,
  elements: Ints,
  starStarts: Ints,
  stars: Ints,
  records: Singles,
  out: Doubles,
): void {
  for (let node = from; node < to; node++) {
    for (let k = 0; k < 3; k++) setDouble(out, 3 * node + k, 0);
    const p = at(positions, node, 24);
    for (let s = int(starStarts, node), end = int(starStarts, node + 1); s < end; s++) {
      const element = at(elements, int(stars, s), 16);
      const own = ctz(i32x4.bitmask(i32x4.eq(v128.load(element), i32x4.splat(node))));
      const b = at(positions, int(element, own ^ 1), 24),
        c = at(positions, int(element, own ^ 2), 24),
        d = at(positions, int(element, own ^ 3), 24);
      // The gradient is the normal of the opposite face, over the node's height above it.
      const x = normalOf(b, c, d, 1, 2),
        y = normalOf(b, c, d, 2, 0),
        z = normalOf(b, c, d, 0, 1);
      const height =
        x * (double(p, 0) - double(b, 0)) +
        y * (double(p, 1) - double(b, 1)) +
        z * (double(p, 2) - double(b, 2));
      const record = at(records, int(stars, s), 4 * RECORD);
      for (let k = 0; k < 3; k++) {
        const force =
          x * single(record, 3 * k) + y * single(record, 3 * k + 1) + z * single(record, 3 * k + 2);
        setDouble(out, 3 * node + k, double(out, 3 * node + k) + force / height);
      }
    }
  }
}
