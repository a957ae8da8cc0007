/** Finding the study's patches on a mesh. All in lattice coordinates. */
import { boundsOf, type Bounds } from '../../src-shared/vector.ts';
import type { Footprint } from '../fem/loads.ts';
import { integrate } from '../fem/surface-integral.ts';
import type { Model } from '../geometry/model.ts';
import { buildTriangleTree, TreeQuery, type TriangleTree } from '../geometry/triangle-tree.ts';
import { ON_DOMAIN } from '../kernels/assembly/mesh/constants.ts';
import type { Pool } from '../kernels/pool.ts';
import { indicesOf } from '../levelset/changes.ts';
import { toLattice } from '../levelset/lattice.ts';
import { findNearest, treeRecord } from '../levelset/nearest.ts';
import type { Scene } from '../mesh/scene.ts';
import type { Lattice } from '../records.ts';

export interface LatticePatch {
  name: string;
  tree: TriangleTree;
  treeOnHeap: Int32Array;
  bounds: Bounds;
  /** In cells². */
  area: number;
  /** 1 for each of the domain's triangles that is in the patch. */
  members: Uint8Array;
}

/** The boundary of a mesh of either order. */
export interface Skin {
  positions: Float64Array;
  flags: Uint8Array;
  boundary: Int32Array;
  /** Nodes of a boundary triangle. */
  width: number;
}

/** A node this near a patch, in cells, is on it. */
const ON_PATCH = 0.025;

/** For each triangle of the domain, a number that is the same for the same set of patches. */
export function patchLabels(model: Model): Int32Array {
  const labels = new Int32Array(model.domain.faceIds.length);
  let count = 1;
  for (const { triangles } of model.patches) {
    const renamed = new Map<number, number>();
    for (const t of triangles) {
      if (!renamed.has(labels[t])) renamed.set(labels[t], count++);
      labels[t] = renamed.get(labels[t]) ?? 0;
    }
  }
  return labels;
}

export function placePatches({ heap }: Pool, model: Model, lattice: Lattice): LatticePatch[] {
  const positions = toLattice(lattice, model.domain.positions);
  return model.patches.map(({ name, triangles }) => {
    const corners = Array.from(triangles).flatMap((t) => [
      ...model.domain.triangles.subarray(3 * t, 3 * t + 3),
    ]);
    const tree = buildTriangleTree(positions, corners, 3);
    const members = new Uint8Array(model.domain.faceIds.length);
    for (const t of triangles) members[t] = 1;
    let area = 0;
    integrate(
      { positions, nodes: model.domain.triangles, width: 3, triangles },
      (_, __, share) => (area += share),
    );
    return {
      name,
      tree,
      treeOnHeap: treeRecord(heap, tree),
      bounds: boundsOf(tree.corners),
      area,
      members,
    };
  });
}

/** A boundary triangle is in a patch if it lies on the domain, and the CAD triangle under its middle is. */
export function findPatch(
  pool: Pool,
  patch: LatticePatch,
  scene: Scene,
  skin: Skin,
): { triangles: Int32Array; nodes: Int32Array; area: number } {
  const near = nearness(pool, patch, skin);
  const { triangles, area } = trianglesOn(pool, patch, scene, skin, near);
  return { triangles: new Int32Array(triangles), nodes: new Int32Array(indicesOf(near, 2)), area };
}

/** For each node, 2 if it is on the patch and 1 if it is within a cell of it. */
function nearness(pool: Pool, { bounds, treeOnHeap }: LatticePatch, skin: Skin): Uint8Array {
  const nodes = nodesAround(bounds, skin);
  const { distances } = findNearest(pool, treeOnHeap, middlesOf(skin.positions, nodes, 1), 1);
  const near = new Uint8Array(skin.flags.length);
  for (let i = 0; i < nodes.length; i++) near[nodes[i]] = +(distances[i] < ON_PATCH) + +(distances[i] < 1);
  return near;
}

/** Those on the domain that are within a cell of a box. */
function nodesAround({ min, max }: Bounds, { positions: p, flags }: Skin): number[] {
  const box = new Float64Array([...min, ...max]);
  const nodes: number[] = [];
  for (let n = 0; n < flags.length; n++) {
    let k = flags[n] & ON_DOMAIN ? 0 : 4;
    while (k < 3 && p[3 * n + k] >= box[k] - 1 && p[3 * n + k] <= box[k + 3] + 1) k++;
    if (k === 3) nodes.push(n);
  }
  return nodes;
}

/** The mean position of each group of `size` nodes. */
export function middlesOf(positions: Float64Array, nodes: ArrayLike<number>, size: number): Float64Array {
  const middles = new Float64Array((3 * nodes.length) / size);
  for (let i = 0; i < middles.length; i++) {
    const first = size * Math.floor(i / 3);
    for (let n = first; n < first + size; n++) middles[i] += positions[3 * nodes[n] + (i % 3)];
    middles[i] /= size;
  }
  return middles;
}

/** Where those begin in `boundary` whose corners are all near. */
function nearTriangles(boundary: Int32Array, width: number, near: Uint8Array): number[] {
  const found: number[] = [];
  for (let t = 0; t < boundary.length; t += width)
    if (near[boundary[t]] && near[boundary[t + 1]] && near[boundary[t + 2]]) found.push(t);
  return found;
}

function trianglesOn(
  pool: Pool,
  patch: LatticePatch,
  scene: Scene,
  { positions: p, boundary, width }: Skin,
  near: Uint8Array,
): { triangles: number[]; area: number } {
  const domain = new TreeQuery(scene.domain.tree);
  const normal = new Float64Array(3);
  const triangles: number[] = [];
  let area = 0;
  const starts = nearTriangles(boundary, width, near);
  const corners = starts.flatMap((t) => [boundary[t], boundary[t + 1], boundary[t + 2]]);
  const under = findNearest(pool, scene.domainTree, middlesOf(p, corners, 3), 0.6).triangles;
  for (let i = 0; i < starts.length; i++) {
    if (!patch.members[under[i]]) continue;
    const t = starts[i];
    const a = 3 * boundary[t],
      b = 3 * boundary[t + 1],
      c = 3 * boundary[t + 2];
    domain.normal(under[i], normal);
    const ex = p[b] - p[a],
      ey = p[b + 1] - p[a + 1],
      ez = p[b + 2] - p[a + 2];
    const fx = p[c] - p[a],
      fy = p[c + 1] - p[a + 1],
      fz = p[c + 2] - p[a + 2];
    const x = ey * fz - ez * fy,
      y = ez * fx - ex * fz,
      z = ex * fy - ey * fx;
    const size = Math.sqrt(x * x + y * y + z * z);
    if (x * normal[0] + y * normal[1] + z * normal[2] < 0.5 * size) continue;
    triangles.push(t / width);
    area += size / 2;
    // An edge node belongs with its ends, even where its edge had to stay straight.
    for (let n = 3; n < width; n++)
      if (near[boundary[t + n - 3]] === 2 && near[boundary[t + ((n - 2) % 3)]] === 2)
        near[boundary[t + n]] = 2;
  }
  return { triangles, area };
}

/**
 * For a patch too narrow to have triangles of its own: its area lumped at the nearest nodes of the surface.
 * Undefined if much of the patch is off the part.
 */
export function lumpPatch(patch: LatticePatch, skin: Skin): Footprint | undefined {
  const surfaceNodes = [...new Set(skin.boundary)];
  const query = new TreeQuery(
    buildTriangleTree(
      skin.positions,
      surfaceNodes.flatMap((node) => [node, node, node]),
    ),
  );
  const nodes = new Map<number, number>();
  let lost = 0;
  const visit = (corners: number[], area: number): void => {
    const side = (i: number): number =>
      Math.hypot(...[0, 1, 2].map((k) => corners[3 * i + k] - corners[(3 * i + 3 + k) % 9]));
    const longest = [0, 1, 2].reduce((a, b) => (side(b) > side(a) ? b : a));
    if (side(longest) > 0.5) {
      for (const end of [3 * longest, (3 * longest + 3) % 9]) {
        const half = [...corners];
        for (let k = 0; k < 3; k++)
          half[end + k] = (corners[3 * longest + k] + corners[(3 * longest + 3 + k) % 9]) / 2;
        visit(half, area / 2);
      }
      return;
    }
    const [x, y, z] = [0, 1, 2].map((k) => (corners[k] + corners[3 + k] + corners[6 + k]) / 3);
    query.closest(x, y, z, 1.2);
    if (query.triangle < 0) lost += area;
    else nodes.set(surfaceNodes[query.triangle], (nodes.get(surfaceNodes[query.triangle]) ?? 0) + area);
  };
  const { corners } = patch.tree;
  for (let o = 0; o < corners.length; o += 9) {
    let area = 0;
    integrate(
      { positions: corners.subarray(o, o + 9), nodes: [0, 1, 2], width: 3, triangles: [0] },
      (_, __, share) => (area += share),
    );
    if (area > 0) visit([...corners.subarray(o, o + 9)], area);
  }
  return lost > 0.1 * patch.area ? undefined : { nodes };
}
