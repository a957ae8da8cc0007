/**
 * Constraints c·u = 0 that tie many unknowns together. Conjugate gradients then work within their null space, and the
 * preconditioner M⁻¹ becomes M⁻¹ − M⁻¹Cᵀ(C·M⁻¹·Cᵀ)⁻¹C·M⁻¹ (Gould, Hribar and Nocedal 2001). That takes one cycle for
 * each constraint, and no solve.
 */
import type { Held } from './level.ts';
import type { Multigrid } from './multigrid.ts';
import { projectVectors } from './oblique.ts';

/** A row that the held directions and the rows before it leave less than this share of adds nothing. */
const DEPENDENT = 1e-6;

export class Couplings {
  /** The unknowns that any row has, and their places in a vector of the multigrid. */
  private readonly unknowns: Int32Array;
  private readonly places: Int32Array;
  /** Orthonormal, over `unknowns`. */
  private readonly rows: Float64Array[] = [];
  /** For each row the preconditioned one, which is 1 along it and 0 along those before. */
  private responses: Float32Array[] = [];
  private readonly size: number;

  /** Each row runs over all unknowns. */
  constructor(rows: Float64Array[], { fixed, oblique }: Held) {
    this.size = 3 * fixed.length;
    const used: number[] = [];
    const free = rows.map((row) => {
      const copy = row.map((value, i) => ((fixed[Math.floor(i / 3)] >> (i % 3)) & 1 ? 0 : value));
      projectVectors(copy, fixed.length, oblique);
      return copy;
    });
    for (let i = 0; i < this.size; i++) if (free.some((row) => row[i])) used.push(i);
    this.unknowns = Int32Array.from(used);
    this.places = this.unknowns.map((i) => i + Math.floor(i / 3));
    free.forEach((row, r) => {
      this.project(row);
      const [own, norm] = [new Float64Array(used.length), normOf(row)];
      if (norm <= DEPENDENT * normOf(rows[r])) return;
      for (let i = 0; i < own.length; i++) own[i] = row[used[i]] / norm;
      this.rows.push(own);
    });
  }

  /** Follows each change of the multigrid. */
  prepare(multigrid: Multigrid): void {
    const { b, y } = multigrid.finest;
    const length = (4 * this.size) / 3;
    const pending = b.slice(0, length);
    this.responses = [];
    for (const row of this.rows) {
      b.fill(0, 0, length);
      for (let i = 0; i < row.length; i++) b[this.places[i]] = row[i];
      multigrid.cycle(1);
      const response = new Float32Array(y.subarray(0, length));
      this.correct(response);
      const scale = 1 / along(row, this.places, response);
      this.responses.push(response.map((value) => value * scale));
    }
    b.set(pending);
  }

  /** In place, for each of the vectors that follow one another. */
  project(vectors: Float64Array): void {
    const { unknowns } = this;
    for (let first = 0; first < vectors.length; first += this.size) {
      const vector = vectors.subarray(first, first + this.size);
      for (const row of this.rows) {
        const amount = along(row, unknowns, vector);
        for (let i = 0; i < row.length; i++) vector[unknowns[i]] -= amount * row[i];
      }
    }
  }

  /** Makes the multigrid's answer for one load case that of the constrained problem. */
  correct(answer: Float32Array): void {
    this.responses.forEach((response, r) => {
      const amount = along(this.rows[r], this.places, answer);
      for (let i = 0; i < response.length; i++) answer[i] -= amount * response[i];
    });
  }
}

function along(row: Float64Array, places: Int32Array, vector: Float32Array | Float64Array): number {
  let sum = 0;
  for (let i = 0; i < row.length; i++) sum += row[i] * vector[places[i]];
  return sum;
}

export function normOf(vector: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < vector.length; i++) sum += vector[i] * vector[i];
  return Math.sqrt(sum);
}
