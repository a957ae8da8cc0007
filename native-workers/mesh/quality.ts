import type { Pool } from '../runtime/pool.ts';
import { ACUTE, MAX_DIHEDRAL, MIN_DIHEDRAL, OBTUSE } from './kernels/constants.ts';

/**
 * How far an element's worst dihedral angle is from the bounds: 1 at a bound, about 4 at twice the distance from
 * flat, 0 when flat and negative when inverted.
 */
export function angleQuality(p: Float64Array, elements: Int32Array, element: number): number {
  const a = 3 * elements[4 * element],
    b = 3 * elements[4 * element + 1],
    c = 3 * elements[4 * element + 2],
    d = 3 * elements[4 * element + 3];
  const ex = p[b] - p[a],
    ey = p[b + 1] - p[a + 1],
    ez = p[b + 2] - p[a + 2];
  const fx = p[c] - p[a],
    fy = p[c + 1] - p[a + 1],
    fz = p[c + 2] - p[a + 2];
  const gx = p[d] - p[a],
    gy = p[d + 1] - p[a + 1],
    gz = p[d + 2] - p[a + 2];
  // Inward normals of the faces opposite b, c, d and a.
  const bx = fy * gz - fz * gy,
    by = fz * gx - fx * gz,
    bz = fx * gy - fy * gx;
  const volume = ex * bx + ey * by + ez * bz;
  if (volume <= 1e-9) return volume;
  const cx = gy * ez - gz * ey,
    cy = gz * ex - gx * ez,
    cz = gx * ey - gy * ex;
  const dx = ey * fz - ez * fy,
    dy = ez * fx - ex * fz,
    dz = ex * fy - ey * fx;
  const ax = -bx - cx - dx,
    ay = -by - cy - dy,
    az = -bz - cz - dz;
  const ra = 1 / Math.sqrt(ax * ax + ay * ay + az * az),
    rb = 1 / Math.sqrt(bx * bx + by * by + bz * bz);
  const rc = 1 / Math.sqrt(cx * cx + cy * cy + cz * cz),
    rd = 1 / Math.sqrt(dx * dx + dy * dy + dz * dz);
  const ab = (ax * bx + ay * by + az * bz) * ra * rb,
    ac = (ax * cx + ay * cy + az * cz) * ra * rc;
  const ad = (ax * dx + ay * dy + az * dz) * ra * rd,
    bc = (bx * cx + by * cy + bz * cz) * rb * rc;
  const bd = (bx * dx + by * dy + bz * dz) * rb * rd,
    cd = (cx * dx + cy * dy + cz * dz) * rc * rd;
  return Math.min(
    ACUTE * (1 + Math.min(ab, ac, ad, bc, bd, cd)),
    OBTUSE * (1 - Math.max(ab, ac, ad, bc, bd, cd)),
  );
}

export interface MeshMeasures {
  volume: number;
  minDihedral: number;
  maxDihedral: number;
  /** Count of dihedral angles in each of 36 bins of 5°. */
  dihedralHistogram: number[];
}

const CHUNK = 8192;
const COSINE_STEPS = 4096;
const degrees = (cosine: number): number => (Math.acos(Math.max(-1, Math.min(1, cosine))) * 180) / Math.PI;
/** The bin of each step of the cosine from -1 to 1. Lattice angles lie on bin borders, and go to the upper bin. */
const BINS = Uint8Array.from({ length: COSINE_STEPS + 1 }, (_, i) =>
  Math.min(35, (degrees((2 * i) / COSINE_STEPS - 1) + 0.05) / 5),
);

/** Measures linear elements, and throws if one is inverted or outside the bounds: that would be a fault of ours. */
export function auditMesh(pool: Pool, positions: Float64Array, elements: Int32Array): MeshMeasures {
  const { heap } = pool;
  return heap.scope(() => {
    const count = elements.length / 4;
    const chunks = Math.ceil(count / CHUNK);
    const extremes = heap.doubles(4 * chunks);
    const counts = heap.ints(48 * chunks).fill(0);
    const mesh = { positions: heap.lend(positions), elements: heap.lend(elements) };
    const steps = { chunkSize: CHUNK, bins: heap.copy(BINS), steps: COSINE_STEPS };
    pool.kernel('measureElements', count, CHUNK, { ...mesh, ...steps, extremes, counts });
    const measures: MeshMeasures = {
      volume: 0,
      minDihedral: 180,
      maxDihedral: 0,
      dihedralHistogram: new Array<number>(36).fill(0),
    };
    for (let chunk = 0; chunk < chunks; chunk++) {
      if (!(extremes[4 * chunk + 1] > 0)) throw new Error('The mesh has an inverted element.');
      measures.volume += extremes[4 * chunk];
      measures.minDihedral = Math.min(measures.minDihedral, degrees(extremes[4 * chunk + 3]));
      measures.maxDihedral = Math.max(measures.maxDihedral, degrees(extremes[4 * chunk + 2]));
      for (let bin = 0; bin < 36; bin++) measures.dihedralHistogram[bin] += counts[48 * chunk + bin];
    }
    const { minDihedral, maxDihedral } = measures;
    if (!(minDihedral >= MIN_DIHEDRAL && maxDihedral <= MAX_DIHEDRAL)) {
      throw new Error(
        `The mesh has dihedral angles from ${minDihedral}° to ${maxDihedral}°, outside its bounds.`,
      );
    }
    return measures;
  });
}
