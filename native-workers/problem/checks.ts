/** What can be refused from the study and its geometry alone, before any mesh is made. */
import { studyError } from '../../src-shared/errors.ts';
import { pointAt } from '../../src-shared/vector.ts';
import { directionBits } from '../fem/assembly.ts';
import { freeMotions } from '../fem/rigid-motion.ts';
import type { Model } from '../model/model.ts';

const trianglesOf = (model: Model, name: string): Uint32Array =>
  model.patches.find((patch) => patch.name === name)?.triangles ?? new Uint32Array();

export function checkSupports(model: Model): void {
  const { study, domain } = model;
  if (!study.supports.length)
    throw studyError(['supports'], 'the part has no support, so every rigid motion is free.');
  const points: number[] = [];
  const directions: number[] = [];
  for (const { patch, fix } of study.supports) {
    const vertices = new Set(
      Array.from(trianglesOf(model, patch)).flatMap((t) => [...domain.triangles.subarray(3 * t, 3 * t + 3)]),
    );
    for (const vertex of vertices) {
      points.push(...pointAt(domain.positions, vertex));
      directions.push(directionBits(fix));
    }
  }
  const free = freeMotions(points, directions);
  if (free.length) throw studyError(['supports'], `they leave a rigid motion free: ${free.join('; ')}.`);
}
