import type { Manifold, ManifoldToplevel } from 'manifold-3d';
import type { Vec3 } from '../../src-shared/vector.ts';
import { diagonalOf } from './measure.ts';
import { removeSlivers } from './slivers.ts';
import type { Surface } from './surface.ts';
import { soupOf } from './topology.ts';

export type Operation = 'union' | 'intersection' | 'difference';

/** As a share of the smallest operand's diagonal: what single precision leaves of a file's coordinates. */
const TOLERANCE = 2 ** -24;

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
 * Manifold's tolerance is a share of the largest coordinate. It is set by `size` instead, so that neither a huge cutter nor
 * a distant origin blurs a small part.
 */
function toManifold({ Manifold, Mesh64 }: ManifoldToplevel, surface: Surface, size: number): Manifold {
  const { positions, triangles, faceIds } = surface;
  const reach = positions.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const exact = new Manifold(
    new Mesh64({ numProp: 3, vertProperties: positions, triVerts: triangles, faceID: faceIds }),
  );
  const solid = exact.withPrecision((TOLERANCE * size) / reach);
  exact.delete();
  return solid;
}

/** One that was not made from surfaces is a single face. */
export function fromManifold(solid: Manifold): Surface {
  if (solid.status() !== 'NoError') throw new Error(`A Boolean operation failed: ${solid.status()}.`);
  if (solid.isEmpty()) return soupOf([], []);
  const { vertProperties, triVerts, faceID } = solid.getMesh64();
  return soupOf(vertProperties, triVerts, faceID.length ? faceID : undefined);
}
