/** A scene and its level sets on the heap, as mesh/kernels/scene.ts lays them out. */
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { treeRecord } from '../geometry/tree-memory.ts';
import { brickIndex, type LevelSet } from '../levelset/level-set.ts';
import type { Doubles, Heap, HeapRecord, Ints } from '../runtime/heap.ts';
import { ON_CORNER, ON_DOMAIN, ON_FREE, ON_SEAM } from './kernels/constants.ts';
import type { Scene } from './scene.ts';

export const levelSetRecord = (heap: Heap, { slots, samples }: LevelSet): HeapRecord<'LevelSet'> =>
  heap.record('LevelSet', heap.lendAll({ slots, samples }));

export function sceneRecord(heap: Heap, scene: Omit<Scene, 'record'>): HeapRecord<'Scene'> {
  const { bricks, blocks, blockOf, domain, bodies, creases, domainTree } = scene;
  const solids = [domain, ...bodies].flatMap(({ distance: { slots, samples }, tree }) => {
    const record = tree === domain.tree ? domainTree : treeRecord(heap, tree);
    return [...heap.record('Solid', { ...heap.lendAll({ slots, samples }), tree: record })];
  });
  const { points, curveOf, frames } = creases;
  const curves = creases.curves.flatMap(({ first, last, loop, onDomain }) => [first, last, +loop, +onDomain]);
  return heap.record('Scene', {
    ...heap.lendAll({ blocks, blockOf, solids: new Int32Array(solids) }),
    across: bricks[0],
    along: bricks[1],
    bodyCount: bodies.length,
    creases: heap.record('Creases', {
      ...heap.lendAll({ points, curveOf, curves: new Int32Array(curves), frames }),
      ...cornerSites(heap, scene),
      tree: treeRecord(heap, creases.tree),
      clearances: heap.bytes(64 * blocks.length).fill(0),
    }),
  });
}

/** Where the part may have a corner: at one of the CAD model, or where the free surface cuts a segment of a crease. */
function cornerSites(
  heap: Heap,
  { creases, blocks, blockOf, bricks }: Omit<Scene, 'record'>,
): { sites: Doubles; firstSites: Ints } {
  const sites: { block: number; point: Vec3; flags: number; segment: number }[] = [];
  const add = (point: Vec3, surface: number, segment: number): void => {
    const block = blockOf[brickIndex(bricks, 2 * point[0], 2 * point[1], 2 * point[2])];
    if (block >= 0) sites.push({ block, point, flags: ON_CORNER | surface, segment });
  };
  for (const { position, onDomain } of creases.corners) add(position, onDomain ? ON_DOMAIN : ON_FREE, -1);
  for (const { first, last, onDomain } of creases.curves)
    for (let s = first; onDomain && s < last; s++) add(pointAt(creases.points, s), ON_SEAM, s);
  sites.sort((a, b) => a.block - b.block);

  const targets = heap.doubles(4 * sites.length);
  const words = new Int32Array(targets.buffer, targets.byteOffset, 2 * targets.length);
  const firsts = heap.ints(blocks.length + 1).fill(0);
  sites.forEach(({ block, point, flags, segment }, site) => {
    targets.set(point, 4 * site);
    words.set([flags, segment], 8 * site + 6);
    firsts[block + 1] = site + 1;
  });
  for (let block = 0; block < blocks.length; block++) firsts[block + 1] ||= firsts[block];
  return { sites: targets, firstSites: firsts };
}
