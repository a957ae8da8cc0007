import { add, cross, normalize, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { areaAndCentre, type PatchSurface } from '../surface-integral.ts';
import type { Load } from './load.ts';
import { tractionLoad } from './traction.ts';

/** A force in N, spread evenly over a patch, and a moment in N·mm about its centre. */
export function forceLoad(surface: PatchSurface, force: Vec3, moment: Vec3): Load {
  const { centre } = areaAndCentre(surface);
  return {
    ...tractionLoad(surface.patch, { centre, force, moment }),
    directionAt: (point) => normalize(add(force, cross(moment, subtract(point, centre)))),
  };
}

/** A force that acts at a point off the patch, and so brings its moment. */
export const remoteLoad = (surface: PatchSurface, force: Vec3, point: Vec3): Load =>
  forceLoad(surface, force, cross(subtract(point, areaAndCentre(surface).centre), force));
