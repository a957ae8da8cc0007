import { loadSensitivity } from '../fem/loads/load.ts';
import type { Problem } from '../problem/problem.ts';
import { addScaled, type Response } from './response.ts';

/** The weighted sum over the load cases. It is self-adjoint, so its sensitivity takes no solve. */
export const compliance = ({ loadCases }: Problem): Response => ({
  value: ({ solved }) => solved.compliance,
  addSensitivity({ design, solved }, weight, { shape, topological }) {
    solved.cases.forEach((one, c) => {
      const share = (weight * loadCases[c].weight * design.volume) / solved.compliance;
      addScaled(shape, share, one.energy);
      addScaled(topological, share, one.topologicalGradient);
      const work = loadSensitivity(loadCases[c], design.mesh, one.displacement);
      if (work) for (const sums of [shape, topological]) addScaled(sums, -2 * share, work);
    });
  },
});
