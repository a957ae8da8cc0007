/** Lists for the feature pass and the remesher, cut from one scratch array. Each is far longer than their work needs. */
import { at, int, setInt } from '../../runtime/kernels/memory';
import { FEATURE_BYTES } from './constants';

@unmanaged
export class List {
  length: i32;
  room: i32;
  items: usize;

  get(index: i32): i32 {
    return int(this.items, index);
  }

  set(index: i32, value: i32): void {
    setInt(this.items, index, value);
  }

  push(value: i32): void {
    if (this.length == this.room) unreachable();
    this.set(this.length++, value);
  }

  has(value: i32): bool {
    for (let i = 0; i < this.length; i++) if (this.get(i) == value) return true;
    return false;
  }

  /** True if the value is new. */
  add(value: i32): bool {
    const isNew = !this.has(value);
    if (isNew) this.push(value);
    return isNew;
  }

  clear(): List {
    this.length = 0;
    return this;
  }

  /** Keeps the order of equal ranks. */
  sortBy(rank: (value: i32) => f64): void {
    for (let i = 1; i < this.length; i++) {
      const value = this.get(i),
        own = rank(value);
      let place = i;
      for (; place > 0 && rank(this.get(place - 1)) > own; place--) this.set(place, this.get(place - 1));
      this.set(place, value);
    }
  }
}

export const NO_LIST = changetype<List>(0);

let next: usize = 0,
  end: usize = 0;

export function useScratch(scratch: usize): void {
  next = scratch;
  end = scratch + FEATURE_BYTES;
}

export function takeBytes(bytes: i32): usize {
  const start = next;
  next += (bytes + 15) & ~15;
  if (next > end) unreachable();
  return start;
}

export function takeList(room: i32): List {
  const list = changetype<List>(takeBytes(16 + 4 * room));
  list.room = room;
  list.items = at(changetype<usize>(list), 4, 4);
  return list.clear();
}
