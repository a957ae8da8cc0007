import type { LimitField } from '../analysis/limits.ts';
import type { Solved } from '../analysis/solve.ts';
import type { MeshedPart } from '../problem/problem.ts';
import type { Calibration } from './calibration.ts';
import { type AddSlope, NodalLimit } from './nodal-limit.ts';
import type { Evaluation, Partials } from './response.ts';

/** `goal.maxDisplacement`: the length of the displacement at every node. */
export class DisplacementLimit extends NodalLimit {
  readonly name = 'displacement';
  readonly local = false;
  /** Linear elements are about 3% too stiff. */
  calibration: Calibration = { base: 1.03, spots: [] };
  /** The field is smooth, so it takes high powers to single out its greatest value. */
  protected readonly powers: [number, number] = [16, 40];

  field(_: MeshedPart, { cases }: Solved): LimitField {
    const values = cases.map(({ vonMises: nodes, displacement: u }) =>
      nodes.map((_, n) => Math.sqrt(u[3 * n] ** 2 + u[3 * n + 1] ** 2 + u[3 * n + 2] ** 2)),
    );
    return { limit: this.name, allowed: this.bound, values, exempt: new Uint8Array(values[0].length) };
  }

  protected slopeIn({ solved }: Evaluation, loadCase: number, partials: Partials): AddSlope {
    const [u, slopes] = [solved.cases[loadCase].displacement, partials.displacement[loadCase]];
    return (node, value, scale) => {
      for (let i = 3 * node; i < 3 * node + 3; i++) slopes[i] += (scale * u[i]) / value;
    };
  }
}
