/** Loaded before the engine, this makes its heaps keep the shadow that the checked kernels read. */
import {
  type ArrayType,
  Heap,
  HEAP_LIMIT_BYTES,
  type NumberArray,
  type OnHeap,
} from '../native-workers/runtime/heap.ts';
import { GRANULE_BITS, SHADOW } from './shadow.ts';

const GRANULE = 2 ** GRANULE_BITS;
/** Left free after each array, so that a small overrun does not land in the next. */
const GAP = 256;

const { allocate, scope } = Heap.prototype;
const shadows = new WeakMap<Heap, Uint8Array>();

/** It is the first array of its heap. */
function shadowOf(heap: Heap): Uint8Array {
  if (!shadows.has(heap) && heap.top !== SHADOW) throw new Error('The heap does not start at the shadow.');
  const shadow =
    shadows.get(heap) ?? (allocate.call(heap, Uint8Array, HEAP_LIMIT_BYTES / GRANULE) as Uint8Array);
  shadows.set(heap, shadow);
  return shadow;
}

Heap.prototype.allocate = function <T extends NumberArray>(type: ArrayType<T>, length: number): OnHeap<T> {
  const shadow = shadowOf(this);
  const array = allocate.call(this, type, length);
  allocate.call(this, Uint8Array, GAP);
  const [first, whole] = [array.byteOffset / GRANULE, Math.floor(array.byteLength / GRANULE)];
  shadow.fill(GRANULE, first, first + whole).fill(0, first + whole, this.top / GRANULE);
  shadow[first + whole] = array.byteLength % GRANULE;
  return array as OnHeap<T>;
};

Heap.prototype.scope = function <T>(work: () => T): T {
  const [shadow, mark] = [shadowOf(this), this.top];
  return scope.call(this, () => {
    try {
      return work();
    } finally {
      shadow.fill(0, mark / GRANULE, this.top / GRANULE);
    }
  }) as T;
};
