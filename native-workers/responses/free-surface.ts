import type { Vec3 } from '../../src-shared/vector.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import { ON_FREE } from '../mesh/kernels/constants.ts';
import type { Skin } from '../problem/patches.ts';

/** Gives the way in cells from a point to the nearest node of the surface that can move, but at most `limit`. */
export function wayToFreeSurface({ positions, flags }: Skin): (point: Vec3, limit: number) => number {
  const nodes: number[] = [];
  flags.forEach((own, node) => own === ON_FREE && nodes.push(node, node, node));
  const query = new TreeQuery(buildTriangleTree(positions, nodes));
  return (point, limit) => query.closest(...point, limit);
}
