import type { Pool } from '../runtime/pool.ts';
import { MAX_DIHEDRAL, MIN_DIHEDRAL } from './kernels/constants.ts';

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
export function auditMesh(
  pool: Pool,
  positions: Float64Array,
  elements: Int32Array,
  [least, most]: readonly number[] = [MIN_DIHEDRAL, MAX_DIHEDRAL],
): MeshMeasures {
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
    if (!(minDihedral >= least && maxDihedral <= most)) {
      throw new Error(
        `The mesh has dihedral angles from ${minDihedral}° to ${maxDihedral}°, outside its bounds.`,
      );
    }
    return measures;
  });
}
