/** What differs between two level sets: for the mesher as boxes, and for the project file as bricks. */
import type { Vec3 } from '../../src-shared/vector.ts';
import type { DesignDelta, Lattice } from '../records.ts';
import {
  BAND,
  type Brick,
  BRICK_SAMPLES,
  brickCoordinates,
  brickOf,
  buildLevelSet,
  EMPTY,
  type LevelSet,
  SOLID,
} from './level-set.ts';

/** Sets of samples in a brick, as a bit for each i, j and k that they have, in bytes 0, 1 and 2. */
export interface Differences {
  /** For each brick, the samples that differ. */
  values: Int32Array;
  /** Those that differ in sign. */
  signs: Int32Array;
}

/** A level set's samples in pairs. */
const pairsOf = ({ samples }: LevelSet): Int32Array =>
  new Int32Array(samples.buffer, samples.byteOffset, samples.length / 2);
const PAIRS = BRICK_SAMPLES / 2;
/** A brick that is EMPTY and one that is SOLID. */
const UNIFORM = new Int32Array(
  Int16Array.from({ length: 2 * BRICK_SAMPLES }, (_, s) => (s < BRICK_SAMPLES ? BAND : -BAND)).buffer,
);
const bytesOf = (pairs: Int32Array): Buffer => Buffer.from(pairs.buffer, pairs.byteOffset, pairs.byteLength);
const UNIFORM_BYTES = bytesOf(UNIFORM);
const startOf = (slot: number): number => PAIRS * (slot >= 0 ? slot : +(slot === SOLID));

/** With `briefly` it only tells which bricks have other values. */
export function differences(before: LevelSet, after: LevelSet, briefly = false): Differences {
  const [old, now] = [pairsOf(before), pairsOf(after)];
  const [oldBytes, nowBytes] = [bytesOf(old), bytesOf(now)];
  const [values, signs] = [new Int32Array(after.slots.length), new Int32Array(after.slots.length)];
  for (let index = 0; index < values.length; index++) {
    const slotA = before.slots[index],
      slotB = after.slots[index];
    if (slotA < 0 && slotA === slotB) continue;
    const a = slotA < 0 ? UNIFORM : old,
      b = slotB < 0 ? UNIFORM : now;
    const atA = startOf(slotA),
      atB = startOf(slotB);
    const bytesA = slotA < 0 ? UNIFORM_BYTES : oldBytes,
      bytesB = slotB < 0 ? UNIFORM_BYTES : nowBytes;
    if (!bytesA.compare(bytesB, 4 * atB, 4 * (atB + PAIRS), 4 * atA, 4 * (atA + PAIRS))) continue;
    values[index] = 1;
    if (briefly) continue;
    let unlike = 0,
      flipped = 0;
    for (let pair = 0; pair < PAIRS; pair++) {
      const x = a[atA + pair],
        y = b[atB + pair];
      if (x === y) continue;
      const row = (0x100 << ((pair >> 2) & 7)) | (0x10000 << (pair >> 5)),
        first = 1 << (2 * (pair & 3));
      if ((x ^ y) << 16) unlike |= row | first;
      if ((x ^ y) >> 16) unlike |= row | (first << 1);
      if (signOf((x << 16) >> 16) !== signOf((y << 16) >> 16)) flipped |= row | first;
      if (signOf(x >> 16) !== signOf(y >> 16)) flipped |= row | (first << 1);
    }
    values[index] = unlike;
    signs[index] = flipped;
  }
  return { values, signs };
}

const signOf = (sample: number): number => (sample >> 31) - (-sample >> 31);

/** Writes the lowest and highest i, j, k of a brick's set of samples. */
export function boxOf(bricks: Vec3, index: number, samples: number, box: Int32Array): Int32Array {
  const brick = brickCoordinates(bricks, index);
  for (let axis = 0; axis < 3; axis++) {
    const bits = (samples >> (8 * axis)) & 255;
    box[axis] = 8 * brick[axis] + 31 - Math.clz32(bits & -bits);
    box[axis + 3] = 8 * brick[axis] + 31 - Math.clz32(bits);
  }
  return box;
}

export const isSame = (a: LevelSet, b: LevelSet): boolean => !differences(a, b, true).values.includes(1);

/** Where the marks have a value. */
export function indicesOf(marks: Uint8Array | Int32Array, value = 1): number[] {
  const indices: number[] = [];
  for (let index = marks.indexOf(value); index >= 0; index = marks.indexOf(value, index + 1))
    indices.push(index);
  return indices;
}

/** The bricks that turn `before` into `after`; without `before`, the whole design. */
export function toDelta(lattice: Lattice, before: LevelSet | undefined, after: LevelSet): DesignDelta {
  const found = differences(before ?? buildLevelSet(after.bricks, () => EMPTY), after, true);
  const changed = indicesOf(found.values);
  const bricks = new Int32Array(changed);
  const contents = changed.map((index) => brickOf(after, index));
  const sampled = contents.filter((brick) => typeof brick !== 'number');
  const samples = new Int16Array(BRICK_SAMPLES * sampled.length);
  sampled.forEach((brick, i) => samples.set(brick, BRICK_SAMPLES * i));
  const kinds = Uint8Array.from(contents, (brick) => (brick === EMPTY ? 0 : brick === SOLID ? 1 : 2));
  return { lattice, complete: !before, bricks, kinds, samples };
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
