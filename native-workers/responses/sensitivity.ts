import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import type { Problem } from '../problem/problem.ts';
import { derivativesOf } from './adjoint.ts';
import { normalDerivative } from './normal-derivative.ts';
import { addScaled, type Evaluation, type Partials, type Response, type Sensitivity } from './response.ts';

/** The sensitivity is smoothed before it moves anything, so a rough adjoint will do. */
const ADJOINT_TOLERANCE = { energy: 1e-3 };

/** Of Σ weight · ln value. However many responses there are, it takes one adjoint solve for each load case. */
export function sensitivityOf(
  problem: Problem,
  evaluation: Evaluation,
  terms: [response: Response, weight: number][],
  tolerance: Tolerance = ADJOINT_TOLERANCE,
): Sensitivity {
  const { design, solved } = evaluation;
  const nodes = design.tets.flags.length;
  const [shape, topological] = [0, 1].map(() => new Float32Array(nodes));
  let asked: Partials | undefined;
  const partials = (): Partials =>
    (asked ??= {
      stress: solved.cases.map(() => new Float32Array(6 * nodes)),
      displacement: solved.cases.map(() => new Float64Array(3 * nodes)),
      volume: new Float64Array(nodes),
    });
  for (const [response, weight] of terms)
    response.addSensitivity(evaluation, weight, { shape, topological, partials });
  if (asked) {
    const derivatives = derivativesOf(problem, evaluation, asked, tolerance);
    addScaled(shape, design.volume, normalDerivative(design, derivatives));
    addScaled(topological, design.volume, derivatives.hole);
  }
  return { shape, topological };
}
