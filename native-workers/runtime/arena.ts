import type { ArrayType, NumberArray, Plain } from './heap.ts';

/**
 * Memory off the heap for results that all end together. Using it again spares the garbage collector, whose work would
 * take a core from the pool. One that is never cleared simply makes new arrays.
 */
export class Arena {
  private buffer = new ArrayBuffer(0);
  /** May pass the end of the buffer, which then grows when it is cleared. */
  private used = 0;

  /** Ends all its arrays: later ones overwrite them. */
  clear(): this {
    if (this.used > this.buffer.byteLength) this.buffer = new ArrayBuffer(Math.ceil(1.25 * this.used));
    this.used = 0;
    return this;
  }

  zeros<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    return this.take(type, length).fill(0) as T;
  }

  copy<T extends NumberArray>(source: T): Plain<T> {
    const array = this.take(source.constructor as ArrayType<Plain<T>>, source.length);
    array.set(source);
    return array;
  }

  private take<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const [start, bytes] = [this.used, length * type.BYTES_PER_ELEMENT];
    this.used += 8 * Math.ceil(bytes / 8);
    return this.used > this.buffer.byteLength
      ? new type(new ArrayBuffer(bytes), 0, length)
      : new type(this.buffer, start, length);
  }
}
