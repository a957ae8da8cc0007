import { offHeap } from '../runtime/heap.ts';
import type { StuffedBlocks } from './blocks.ts';
import type { EditableTetMesh } from './editable-tet-mesh.ts';
import { FEATURE_BYTES, FEATURE_STAGES } from './kernels/constants.ts';
import type { Scene } from './scene.ts';

/** Room for traces. Real parts need up to three. */
const WORDS_PER_VERTEX = 32;

/**
 * Makes the mesh's edges follow the part's; see mesh/kernels/features/pass.ts. It returns the traces of its steps,
 * unless they are too long to keep, and repeats what still holds of the `last` mesh's.
 */
export function followFeatures(
  scene: Scene,
  tets: EditableTetMesh,
  { now, fields: { changedBricks } }: StuffedBlocks,
  last: Int32Array | undefined,
): Int32Array | undefined {
  const { pool } = tets;
  const { vertexRoom } = tets.fields;
  const { heap } = pool;
  return heap.scope(() => {
    const traces = heap.ints(WORDS_PER_VERTEX * vertexRoom);
    pool.onLull?.();
    const words = pool.call('followFeatures', {
      blocks: scene.blocks.length,
      scene: scene.record,
      levelSet: now.levelSet,
      tets: tets.record,
      changedBricks,
      last: last ? heap.copy(last) : null,
      lastWords: last?.length ?? 0,
      traces,
      room: traces.length,
      zeros: pool.fill(heap.ints(3 * vertexRoom), 0),
      starts: heap.ints(FEATURE_STAGES * scene.blocks.length),
      scratch: heap.bytes(FEATURE_BYTES),
    });
    return words < 0 ? undefined : offHeap(traces.subarray(0, words));
  });
}
