/** The metal that is cast on the machined faces, to be cut away. Lengths are in cells. */
import { add, dot, pointAt, scale } from '../../src-shared/vector.ts';
import type { CastingSkin } from '../casting/castability/skin.ts';
import { cornersOf, normalOf } from '../geometry/measure.ts';
import { nextEdge, triangleOf, twinsOf } from '../geometry/topology.ts';
import { buildTriangleTree } from '../geometry/triangle-tree.ts';
import { toLattice } from '../levelset/lattice.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { sampleLayer } from '../levelset/sampling.ts';
import type { Lattice } from '../records.ts';
import type { Pool } from '../runtime/pool.ts';

/** A slab reaches this far into the part, and so far beyond the border of its face. */
const [ROOTED, OVERHANG] = [1, 0.6];
/** The cosine below which two machined faces meet in an edge. */
const SHARP = 0.8;

/** A slab on each machined triangle, and a rod along each edge where two such slabs would leave a groove. */
export function stockOn(pool: Pool, lattice: Lattice, skin: CastingSkin, stock: number): LevelSet[] {
  const { triangles, machined } = skin;
  const placed = { positions: toLattice(lattice, skin.positions), triangles };
  const slabs: number[] = [];
  machined.forEach((isMachined, t) => {
    if (!isMachined) return;
    const corners = cornersOf(placed, t);
    const lift = scale(normalOf(corners), (stock - ROOTED) / 2);
    for (const corner of corners) slabs.push(...add(corner, lift));
  });
  const edges: number[] = [];
  twinsOf(triangles).forEach((twin, h) => {
    const [own, other] = [triangleOf(h), triangleOf(twin)];
    if (twin < h || !machined[own] || !machined[other]) return;
    if (dot(pointAt(skin.normals, own), pointAt(skin.normals, other)) < SHARP)
      edges.push(triangles[h], triangles[nextEdge(h)], triangles[nextEdge(h)]);
  });
  const faces = buildTriangleTree(
    slabs,
    new Int32Array(slabs.length / 3).map((_, n) => n),
  );
  return [
    sampleLayer(pool, faces, lattice.bricks, (stock + ROOTED) / 2, OVERHANG),
    sampleLayer(pool, buildTriangleTree(placed.positions, edges), lattice.bricks, stock, stock),
  ];
}
