import { dot } from '../../src-shared/vector.ts';
import { combine } from '../geometry/boolean.ts';
import { chordErrors, shiftFaceIds } from '../geometry/faces.ts';
import { centroidOf, cornersOf, noiseOf, normalOf, PARALLEL_COSINE } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { labelCount } from '../geometry/topology.ts';
import { queryOf } from '../geometry/triangle-tree.ts';

/**
 * The design space less the avoided solid, whose faces are numbered after its own and after `reservedIds`. A bolt of
 * a bore's own radius only shaves the bore's chords; what it exposes there is still the bore, and keeps its id.
 */
export async function subtractAvoided(
  designSpace: Surface,
  avoided: Surface,
  reservedIds = 0,
): Promise<Surface> {
  const faceCount = Math.max(labelCount(designSpace.faceIds), reservedIds);
  const domain = await combine('difference', [designSpace, shiftFaceIds(avoided, faceCount)]);
  const [ownErrors, avoidedErrors] = [chordErrors(designSpace), chordErrors(avoided)];
  const noise = noiseOf(designSpace.positions);
  const query = queryOf(designSpace);
  const faceIds = domain.faceIds.map((face, t) => {
    if (face < faceCount) return face;
    const corners = cornersOf(domain, t);
    const gap = query.closest(...centroidOf(corners));
    const shaved = designSpace.faceIds[query.triangle];
    const original = query.normal();
    const tolerance = noise + ownErrors[shaved] + avoidedErrors[face - faceCount];
    const coincides = gap <= tolerance && corners.every((corner) => query.closest(...corner) <= tolerance);
    return coincides && dot(original, normalOf(corners)) > PARALLEL_COSINE ? shaved : face;
  });
  return { ...domain, faceIds };
}
