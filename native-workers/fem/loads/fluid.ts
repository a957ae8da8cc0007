import { STANDARD_GRAVITY } from '../../../src-shared/loads.ts';
import { dot, pointAt, subtract, type Vec3 } from '../../../src-shared/vector.ts';
import { between } from '../../geometry/measure.ts';
import type { PatchSurface, TriangleSet } from '../surface-integral.ts';
import type { Load } from './load.ts';
import { pressureLoad } from './pressure.ts';
import { pressureTraction, tractionLoad } from './traction.ts';

/** The pressure of a liquid at rest, whose density is in kg/m³ and whose surface passes through `level`. */
export function fluidLoad(
  surface: PatchSurface,
  { density, level, gravity = STANDARD_GRAVITY }: { density: number; level: Vec3; gravity?: Vec3 },
): Load {
  const head = (point: Vec3): number => 1e-9 * density * dot(gravity, subtract(point, level));
  const wetted = partWhere(surface, head);
  if (!wetted.nodes.length)
    return {
      ...pressureLoad(surface, 0),
      warning: `Patch "${surface.patch}" lies above the level of its fluid, which so does not load it.`,
    };
  const traction = pressureTraction(wetted, (_, point) => Math.max(0, head(point)));
  return { ...tractionLoad(surface.patch, traction), isZero: false };
}

/** The part of flat triangles in which a linear function is positive. A CAD triangle may span the whole wall. */
function partWhere(
  { positions, nodes, triangles }: TriangleSet,
  height: (point: Vec3) => number,
): TriangleSet {
  const points: Vec3[] = [];
  for (const t of triangles) {
    const corners = pointAt(nodes, t).map((node) => pointAt(positions, node));
    const polygon = corners.flatMap((corner, k) => {
      const next = corners[(k + 1) % 3];
      const [here, there] = [height(corner), height(next)];
      const crossing = here > 0 === there > 0 ? [] : [between(corner, next, here / (here - there))];
      return here > 0 ? [corner, ...crossing] : crossing;
    });
    for (let k = 2; k < polygon.length; k++) points.push(polygon[0], polygon[k - 1], polygon[k]);
  }
  return {
    positions: Float64Array.from(points.flat()),
    nodes: [...points.keys()],
    width: 3,
    triangles: Array.from({ length: points.length / 3 }, (_, t) => t),
  };
}
