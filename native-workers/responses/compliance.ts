import { addWork } from '../fem/affine-field.ts';
import type { Problem } from '../problem/problem.ts';
import { addScaled, type Response } from './response.ts';

/** The weighted sum over the load cases. Without a change of temperature it is self-adjoint, so its sensitivity takes no solve. */
export const compliance = ({ loadCases }: Problem): Response => ({
  value: ({ solved }) => solved.compliance,
  addSensitivity({ design, solved }, weight, { shape, topological, partials }) {
    solved.cases.forEach((one, c) => {
      const part = (weight * loadCases[c].weight) / solved.compliance;
      // Twice the elastic energy is twice the potential, which added material raises, and twice the work of the forces.
      const share = (loadCases[c].thermalStrain ? -part : part) * design.volume;
      addScaled(shape, share, one.energy);
      addScaled(topological, share, one.topologicalGradient);
      if (loadCases[c].thermalStrain) return addScaled(partials().displacement[c], 2 * part, one.forces);
      if (!one.bodyForce) return;
      const work = addWork(
        new Float64Array(shape.length),
        one.bodyForce,
        design.mesh.positions,
        one.displacement,
      );
      for (const sums of [shape, topological]) addScaled(sums, -2 * share, work);
    });
  },
});
