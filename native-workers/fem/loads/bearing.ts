import { studyError, type StudyPath } from '../../../src-shared/errors.ts';
import { distance, dot, length, normalize, type Vec3 } from '../../../src-shared/vector.ts';
import { areaAndCentre, type PatchSurface } from '../surface-integral.ts';
import type { Load } from './load.ts';
import { pressureLoad } from './pressure.ts';
import { pressureTraction, tractionLoad } from './traction.ts';

/** A pin with a force in N presses on the half of the bore that it is pushed towards, as the cosine of the angle. */
export function bearingLoad(surface: PatchSurface, force: Vec3, path: StudyPath): Load {
  if (length(force) === 0) return pressureLoad(surface, 0);
  const { patch } = surface;
  const direction = normalize(force);
  const cosine = (normal: Vec3): number => Math.max(0, -dot(normal, direction));
  const unit = pressureTraction(surface, cosine).force;
  if (length(unit) < 1e-3 * areaAndCentre(surface).area)
    throw studyError(
      path,
      `no part of patch "${patch}" faces this bearing load. A load along a bore is a "force".`,
    );
  const peak = dot(force, unit) / dot(unit, unit);
  const traction = pressureTraction(surface, (normal) => peak * cosine(normal));
  const rest = distance(force, traction.force) / length(force);
  const warning = `${(100 * rest).toFixed(0)}% of the bearing load on "${patch}" cannot act as pressure, and is spread evenly.`;
  return { ...tractionLoad(patch, { ...traction, force }), warning: rest > 0.05 ? warning : undefined };
}
