/**
 * A part that is free to move accelerates until its inertia balances its loads. Its displacements are then those about
 * its moving centre of mass: Rᵀ·M·u = 0 for the free motions R.
 */
import type { FreeMotion } from '../../src-shared/results.ts';
import { solveSymmetric } from '../linalg/eigen.ts';
import { addFields, type AffineField, componentAt, motionField, scaledField } from './affine-field.ts';
import type { Inertia } from './inertia.ts';
import type { LoadedMesh } from './loads/load.ts';

export class InertiaRelief {
  /** M·R for each free motion. */
  readonly rows: Float64Array[];
  private readonly motions: AffineField[];
  private readonly positions: Float64Array;
  private readonly density: number;
  /** Rᵀ·M·R. */
  private readonly masses: number[][];

  constructor(inertia: Inertia, part: LoadedMesh, free: FreeMotion[]) {
    this.positions = part.mesh.positions;
    this.density = inertia.density;
    this.motions = free.map(motionField);
    this.rows = this.motions.map((motion) => {
      const row = new Float64Array(this.positions.length);
      for (const load of inertia.loads(motion)) load.addForces(row, part);
      return row;
    });
    this.masses = this.rows.map((row) => this.worksOf(row));
  }

  /** Adds the inertia to nodal forces. Returns it as the force on each mm³ of the part, and as a share of the forces' sizes. */
  balance(forces: Float64Array): { field: AffineField; share: number } {
    const amounts = solveSymmetric(this.masses, this.worksOf(forces));
    let [given, added] = [0, 0];
    for (let i = 0; i < forces.length; i++) {
      let inertia = 0;
      for (let m = 0; m < amounts.length; m++) inertia += amounts[m] * this.rows[m][i];
      given += Math.abs(forces[i]);
      added += Math.abs(inertia);
      forces[i] -= inertia;
    }
    const fields = this.motions.map((motion, m) => scaledField(motion, -this.density * amounts[m]));
    return { field: fields.reduce(addFields), share: given && added / given };
  }

  private worksOf(forces: Float64Array): number[] {
    return this.motions.map((motion) => {
      let work = 0;
      for (let n = 0, i = 0; i < forces.length; n++)
        for (let k = 0; k < 3; k++, i++)
          if (forces[i]) work += forces[i] * componentAt(motion, this.positions, n, k);
      return work;
    });
  }
}
