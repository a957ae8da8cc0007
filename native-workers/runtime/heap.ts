import type { Records } from '#kernels';
import { bindings } from './bindings.ts';

const PAGE_BYTES = 65536;
/** All that 32-bit WebAssembly can address. */
export const HEAP_LIMIT_BYTES = 65536 * PAGE_BYTES;

export type NumberArray = Uint8Array | Int16Array | Int32Array | Float32Array | Float64Array;

declare const onHeap: unique symbol;
/** Only `Heap` makes arrays over a buffer of this type, and kernels take no others. `subarray` keeps it; `slice` does not. */
export interface HeapBuffer extends SharedArrayBuffer {
  readonly [onHeap]: true;
}

/** Arrays on the heap, under the names that the kernels have for them. */
export type Bytes = Uint8Array<HeapBuffer>;
export type Shorts = Int16Array<HeapBuffer>;
export type Ints = Int32Array<HeapBuffer>;
export type Singles = Float32Array<HeapBuffer>;
export type Doubles = Float64Array<HeapBuffer>;
export type HeapArray = Bytes | Shorts | Ints | Singles | Doubles;

/** An instance of one of the kernels' classes, as its 32-bit fields. */
export type HeapRecord<Name> = Ints & { readonly [onHeap]: Name };

/** The same kind of array as T, on the heap or anywhere. */
export type OnHeap<T extends NumberArray> = Extract<HeapArray, Pick<T, typeof Symbol.toStringTag>>;
export type AllOnHeap<T extends Record<keyof T, NumberArray>> = { [Name in keyof T]: OnHeap<T[Name]> };
export type Plain<T extends NumberArray> = Extract<NumberArray, Pick<T, typeof Symbol.toStringTag>>;

export interface ArrayType<T> {
  readonly BYTES_PER_ELEMENT: number;
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
}

export class OutOfMemoryError extends Error {
  override readonly name = 'OutOfMemoryError';
}

/**
 * The memory that the kernels and all threads share, handed out as a stack. Every iteration reuses the same
 * addresses, so nothing is left for the garbage collector. New arrays hold whatever was there before.
 */
export class Heap {
  readonly memory = new WebAssembly.Memory({
    initial: 1,
    maximum: HEAP_LIMIT_BYTES / PAGE_BYTES,
    shared: true,
  });
  /** The first free address. The first page is the module's own, and keeps address 0 free to mean "none". */
  top = PAGE_BYTES;
  /** How many scopes are open. */
  depth = 0;
  /** The memory has a new buffer each time it grows, and the old ones stay valid. */
  private buffer = this.memory.buffer as unknown as SharedArrayBuffer;
  private readonly buffers = new WeakSet<object>([this.buffer]);

  allocate<T extends NumberArray>(type: ArrayType<T>, length: number): OnHeap<T> {
    const start = this.top;
    // Kernels load four lanes where there are three, so zeros follow each array. Cache lines are not shared.
    const used = start + length * type.BYTES_PER_ELEMENT;
    const end = 64 * Math.ceil((used + 16) / 64);
    const missing = Math.ceil((end - this.buffer.byteLength) / PAGE_BYTES);
    if (missing > 0) this.grow(missing);
    this.top = end;
    new Uint8Array(this.buffer, used, end - used).fill(0);
    return new type(this.buffer, start, length) as NumberArray as OnHeap<T>;
  }

  bytes(length: number): Bytes {
    return this.allocate(Uint8Array, length);
  }

  ints(length: number): Ints {
    return this.allocate(Int32Array, length);
  }

  singles(length: number): Singles {
    return this.allocate(Float32Array, length);
  }

  doubles(length: number): Doubles {
    return this.allocate(Float64Array, length);
  }

  copy<T extends NumberArray>(source: T): OnHeap<T> {
    const array = this.allocate(source.constructor as ArrayType<T>, source.length);
    array.set(source);
    return array;
  }

  holds<T extends NumberArray>(array: T): array is T & OnHeap<T> {
    return this.buffers.has(array.buffer);
  }

  /** For a kernel that only reads: the array itself if it is on the heap, or else a copy. */
  lend<T extends NumberArray>(source: T): OnHeap<T> {
    return this.holds(source) ? source : this.copy(source);
  }

  lendAll<T extends Record<keyof T, NumberArray>>(arrays: T): AllOnHeap<T> {
    const entries = Object.entries<NumberArray>(arrays).map(([name, array]) => [name, this.lend(array)]);
    return Object.fromEntries(entries);
  }

  /** The array if it has this length, or else a new one with room to grow. The old one is not freed. */
  atLeast<T extends HeapArray>(array: T, length: number): T | OnHeap<T> {
    return array.length >= length
      ? array
      : this.allocate(array.constructor as ArrayType<T>, Math.ceil(1.5 * length));
  }

  record<Name extends keyof Records>(name: Name, fields: Records[Name]): HeapRecord<Name> {
    return this.copy(Int32Array.from(this.valuesOf(name, fields))) as HeapRecord<Name>;
  }

  /** A number in a record, as the kernels have left it. */
  field<Name extends keyof Records>(
    name: Name,
    record: HeapRecord<Name>,
    key: keyof Records[Name] & string,
  ): number {
    return record[bindings().names[name].indexOf(key)];
  }

  /**
   * Appends the inputs of a kernel or the fields of a record to `values`, in order, each array as its address and null
   * as 0. The checks are for callers that the compiler does not see.
   */
  valuesOf(
    name: string,
    inputs: Record<string, number | boolean | HeapArray | null>,
    values: number[] = [],
  ): number[] {
    for (const key of bindings().names[name]) {
      const input = inputs[key];
      if (input === undefined) throw new Error(`Input ${key} of ${name} is missing.`);
      if (input === null || typeof input !== 'object') values.push(Number(input));
      else if (this.holds(input)) values.push(input.byteOffset);
      else throw new Error(`Input ${key} of ${name} is not on the heap.`);
    }
    return values;
  }

  /** Frees what `work` allocated once it returns, so its result must not live on the heap. */
  scope<T>(work: () => T): T {
    const mark = this.top;
    this.depth++;
    try {
      return work();
    } finally {
      this.top = mark;
      this.depth--;
    }
  }

  /** Frees what `work` allocated, but for its result, which moves down. */
  keep(work: () => Ints): Ints {
    const start = this.top;
    const { byteOffset, byteLength, length } = this.scope(work);
    new Uint8Array(this.buffer).copyWithin(start, byteOffset, byteOffset + byteLength);
    return this.ints(length);
  }

  /** Keeps what `work` allocated, in the scope that is open, unless it gives no result. */
  attempt<T>(work: () => T | undefined): T | undefined {
    const mark = this.top;
    const result = work();
    if (result === undefined) this.top = mark;
    return result;
  }

  private grow(pages: number): void {
    const room = (HEAP_LIMIT_BYTES - this.memory.buffer.byteLength) / PAGE_BYTES - 1;
    try {
      // Growing interrupts every thread, so it is done in large steps.
      this.memory.grow(Math.max(pages, Math.min(512, room)));
    } catch (cause) {
      throw new OutOfMemoryError(
        'The solver ran out of memory. Choose a larger mesh size or, if thin walls forbid that, linear elements (--no-verify or --order 1).',
        { cause },
      );
    }
    this.buffers.add((this.buffer = this.memory.buffer as unknown as SharedArrayBuffer));
  }
}

/** A copy that outlives its scope. It is quicker than `slice`, which first clears the new array. */
export const offHeap = <T extends NumberArray>(array: T): Plain<T> =>
  new (array.constructor as new (source: T) => Plain<T>)(array);

/** An array that worker threads can read, freed by the garbage collector. Starts as zeros. */
export function sharedArray<T extends NumberArray>(type: ArrayType<T>, length: number): T {
  return new type(new SharedArrayBuffer(length * type.BYTES_PER_ELEMENT), 0, length);
}
