/** Finding the study's patches on a mesh. All in lattice coordinates. */
import { pointAt } from '../../src-shared/vector.ts';
import type { Footprint } from '../fem/loads/load.ts';
import { integrate } from '../fem/surface-integral.ts';
import { cornersOf, longestEdge } from '../geometry/measure.ts';
import { treeRecord } from '../geometry/tree-memory.ts';
import { buildTriangleTree, TreeQuery, type TriangleTree } from '../geometry/triangle-tree.ts';
import { indicesOf } from '../levelset/changes.ts';
import { toLattice } from '../levelset/lattice.ts';
import { ON_PATCH } from '../mesh/kernels/constants.ts';
import type { Scene } from '../mesh/scene.ts';
import type { Model } from '../model/model.ts';
import type { Lattice } from '../records.ts';
import { type Bytes, type HeapRecord, offHeap } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { Problem } from './problem.ts';

export interface LatticePatch {
  name: string;
  tree: TriangleTree;
  treeOnHeap: HeapRecord<'Tree'>;
  /** In cells². */
  area: number;
  /** 1 for each of the domain's triangles that is in the patch, on the heap. */
  members: Bytes;
}

/** The boundary of a mesh of either order. */
export interface Skin {
  positions: Float64Array;
  flags: Uint8Array;
  boundary: Int32Array;
  /** Nodes of a boundary triangle. */
  width: number;
  /** Its triangles may be far smaller than a cell. */
  refined?: boolean;
}

/** A patch on a mesh. */
export interface FoundPatch {
  triangles: Int32Array;
  nodes: Int32Array;
  /** In cells². */
  area: number;
}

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
    const members = heap.bytes(model.domain.faceIds.length).fill(0);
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
      area,
      members,
    };
  });
}

export const findPatches = ({ pool, patches, scene }: Problem, skin: Skin): FoundPatch[] =>
  patches.map((patch) => findPatch(pool, patch, scene, skin));

/** A boundary triangle is in a patch if it lies on the domain, and the CAD triangle under its middle is. */
function findPatch(pool: Pool, patch: LatticePatch, scene: Scene, skin: Skin): FoundPatch {
  const { heap } = pool;
  return heap.scope(() => {
    const [positions, boundary] = [heap.lend(skin.positions), heap.lend(skin.boundary)];
    const near = heap.bytes(skin.flags.length);
    const [triangles, result] = [heap.ints(boundary.length / skin.width), heap.doubles(2).fill(0)];
    const [flags, sizes] = [heap.lend(skin.flags), heap.doubles(triangles.length)];
    const inputs = { positions, flags, boundary, width: skin.width, near, sizes, members: patch.members };
    pool.kernel('markPatchNodes', near.length, 4096, { ...inputs, patch: patch.treeOnHeap });
    pool.kernel('sizePatchTriangles', triangles.length, 2048, { ...inputs, domain: scene.domainTree });
    pool.serially('listPatchTriangles', triangles.length, { ...inputs, triangles, result });
    const [count, area] = result;
    if (skin.refined) releaseNeighbours(patch, skin, triangles.subarray(0, count), near);
    return {
      triangles: offHeap(triangles.subarray(0, count)),
      nodes: new Int32Array(indicesOf(near, ON_PATCH)),
      area,
    };
  });
}

/** A node beside a patch's triangles is on the patch only within this share of its own triangle's longest edge. */
const TOUCHING_SHARE = 0.02;

/** Takes ON_PATCH from the nodes that are only near the patch because their triangles are so small. */
function releaseNeighbours(
  { tree }: LatticePatch,
  { boundary, positions, width }: Skin,
  triangles: Int32Array,
  near: Uint8Array,
): void {
  const [query, own] = [new TreeQuery(tree), new Uint8Array(near.length)];
  for (const t of triangles) for (let i = width * t; i < width * (t + 1); i++) own[boundary[i]] = 1;
  boundary.forEach((node, place) => {
    if (near[node] !== ON_PATCH || own[node]) return;
    const first = place - (place % width);
    const size = longestEdge(cornersOf({ positions, triangles: boundary.subarray(first, first + 3) }, 0));
    if (query.closest(...pointAt(positions, node)) > TOUCHING_SHARE * size) near[node] = 0;
  });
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
