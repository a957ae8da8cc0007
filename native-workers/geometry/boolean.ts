import type { Manifold, ManifoldToplevel } from 'manifold-3d';
import { boundsOf, distance, type Vec3 } from '../../src-shared/vector.ts';
import { diagonalOf } from './measure.ts';
import { removeSlivers } from './slivers.ts';
import type { Surface } from './surface.ts';
import { soupOf } from './topology.ts';

export type Operation = 'union' | 'intersection' | 'difference';

let library: Promise<ManifoldToplevel> | undefined;

/** Loaded on first use, since most studies need no Boolean. */
export function loadManifold(): Promise<ManifoldToplevel> {
  return (library ??= import('manifold-3d').then(async ({ default: create }) => {
    const loaded = await create();
    loaded.setup();
    return loaded;
  }));
}

/** Every triangle of the result keeps the face id of the one it came from. The result may be empty. */
export async function combine(operation: Operation, operands: readonly Surface[]): Promise<Surface> {
  if (operands.length === 1) return operands[0];
  const manifold = await loadManifold();
  const smallest = operands.reduce((size, { positions }) => Math.min(size, diagonalOf(positions)), Infinity);
  const solids: Manifold[] = [];
  try {
    for (const operand of operands) solids.push(toManifold(manifold, operand, smallest));
    const result = manifold.Manifold[operation](solids);
    solids.push(result);
    return removeSlivers(fromManifold(result));
  } finally {
    for (const solid of solids) solid.delete();
  }
}

export async function hullOf(points: Vec3[]): Promise<Surface> {
  const hull = (await loadManifold()).Manifold.hull(points);
  try {
    return fromManifold(hull);
  } finally {
    hull.delete();
  }
}

/**
 * Manifold computes in doubles but exchanges meshes in single precision; only its warp sees the doubles. So it
 * gets a centred stand-in, which is then warped to the true coordinates. It takes its tolerance from the
 * stand-in, which is shrunk to about `size` so that a huge cutter does not blur a small part.
 */
function toManifold({ Manifold, Mesh }: ManifoldToplevel, surface: Surface, size: number): Manifold {
  const { positions } = surface;
  const { min, max } = boundsOf(positions);
  const shrink = 2 ** Math.round(Math.log2(size / distance(min, max)));
  const vertProperties = Float32Array.from(
    positions,
    (value, i) => (value - (min[i % 3] + max[i % 3]) / 2) * shrink,
  );
  const keyOf = (points: ArrayLike<number>, i: number): string =>
    `${points[i]} ${points[i + 1]} ${points[i + 2]}`;
  const sources = new Map<string, number>();
  for (let i = 0; i < positions.length; i += 3) sources.set(keyOf(vertProperties, i), i);
  const standIn = new Manifold(
    new Mesh({ numProp: 3, vertProperties, triVerts: surface.triangles, faceID: surface.faceIds }),
  );
  const solid = standIn.warpBatch((points, count) => {
    for (let i = 0; i < 3 * count; i += 3) {
      const source = sources.get(keyOf(points, i));
      for (let k = 0; k < 3; k++) {
        points[i + k] =
          source === undefined ? points[i + k] / shrink + (min[k] + max[k]) / 2 : positions[source + k];
      }
    }
  });
  standIn.delete();
  return solid;
}

export function fromManifold(solid: Manifold): Surface {
  if (solid.status() !== 'NoError') throw new Error(`A Boolean operation failed: ${solid.status()}.`);
  if (solid.isEmpty()) return soupOf([], []);
  const { vertProperties, triVerts, faceID } = solid.getMesh();
  const surface = soupOf(vertProperties, triVerts, faceID);
  solid.warpBatch((points, count) => surface.positions.set(points.subarray(0, 3 * count))).delete();
  if (surface.positions.some((value, i) => Math.fround(value) !== vertProperties[i])) {
    throw new Error('Manifold lists its vertices in two different orders.');
  }
  return surface;
}
