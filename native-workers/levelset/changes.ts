/** What differs between two level sets, as bricks for the project file. */
import type { DesignDelta, Lattice } from '../records.ts';
import {
  type Brick,
  BRICK_SAMPLES,
  brickOf,
  buildLevelSet,
  EMPTY,
  type LevelSet,
  SOLID,
} from './level-set.ts';

/** Whether the bricks at two slots are the same. */
function isSameBrick(one: Int16Array, a: number, other: Int16Array, b: number): boolean {
  if (a < 0 || b < 0) return a === b;
  let s = 0;
  while (s < BRICK_SAMPLES && one[BRICK_SAMPLES * a + s] === other[BRICK_SAMPLES * b + s]) s++;
  return s === BRICK_SAMPLES;
}

/** The bricks that differ, up to `most` of them. */
function changedBricks(before: LevelSet, after: LevelSet, most = after.slots.length): number[] {
  const changed: number[] = [];
  for (let index = 0; index < after.slots.length && changed.length < most; index++)
    if (!isSameBrick(before.samples, before.slots[index], after.samples, after.slots[index]))
      changed.push(index);
  return changed;
}

export const isSame = (a: LevelSet, b: LevelSet): boolean => !changedBricks(a, b, 1).length;

/** Where the marks have a value. */
export function indicesOf(marks: Uint8Array | Int32Array, value = 1): number[] {
  const indices: number[] = [];
  for (let index = marks.indexOf(value); index >= 0; index = marks.indexOf(value, index + 1))
    indices.push(index);
  return indices;
}

/** The bricks that turn `before` into `after`; without `before`, the whole design. */
export function toDelta(lattice: Lattice, before: LevelSet | undefined, after: LevelSet): DesignDelta {
  const changed = changedBricks(before ?? buildLevelSet(after.bricks, () => EMPTY), after);
  const { slots, samples } = buildLevelSet([changed.length, 1, 1], (i) => brickOf(after, changed[i]));
  const kinds = Uint8Array.from(slots, (slot) => (slot === EMPTY ? 0 : slot === SOLID ? 1 : 2));
  return { lattice, complete: !before, bricks: new Int32Array(changed), kinds, samples };
}

/** The design after all the deltas, and the lattice that it is on. */
export function fromDeltas(deltas: DesignDelta[]): { lattice: Lattice; levelSet: LevelSet } {
  const first = deltas.findLastIndex((delta) => delta.complete);
  if (first < 0) throw new Error('The stored design has no complete level set to start from.');
  const contents = new Map<number, Brick>();
  for (const { bricks, kinds, samples } of deltas.slice(first)) {
    let next = 0;
    bricks.forEach((index, i) => {
      contents.set(
        index,
        kinds[i] === 2 ? samples.subarray(next, (next += BRICK_SAMPLES)) : kinds[i] ? SOLID : EMPTY,
      );
    });
  }
  const { lattice } = deltas[first];
  return { lattice, levelSet: buildLevelSet(lattice.bricks, (index) => contents.get(index) ?? EMPTY) };
}
