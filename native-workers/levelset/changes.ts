/** What differs between two level sets: for the mesher as boxes, and for the project file as bricks. */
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

export interface ChangedBrick {
  index: number;
  /** Lowest and highest i, j, k of the samples that differ. */
  box: number[];
}

/** A level set's samples in pairs. */
const pairsOf = ({ samples }: LevelSet): Int32Array =>
  new Int32Array(samples.buffer, samples.byteOffset, samples.length / 2);
const PAIRS = BRICK_SAMPLES / 2;
/** A brick that is EMPTY and one that is SOLID. */
const UNIFORM = new Int32Array(
  Int16Array.from({ length: 2 * BRICK_SAMPLES }, (_, s) => (s < BRICK_SAMPLES ? BAND : -BAND)).buffer,
);
const startOf = (slot: number): number => PAIRS * (slot >= 0 ? slot : +(slot === SOLID));

/** For each brick, a bit for each i, j and k at which a sample differs, in bytes 0, 1 and 2. `briefly` finds only some. */
function differences(before: LevelSet, after: LevelSet, briefly: boolean): Int32Array {
  const [old, now] = [pairsOf(before), pairsOf(after)];
  const found = new Int32Array(after.slots.length);
  for (let index = 0; index < found.length; index++) {
    const a = before.slots[index],
      b = after.slots[index];
    if (a >= 0 || a !== b)
      found[index] = compare(a < 0 ? UNIFORM : old, startOf(a), b < 0 ? UNIFORM : now, startOf(b), briefly);
  }
  return found;
}

function compare(a: Int32Array, atA: number, b: Int32Array, atB: number, briefly: boolean): number {
  let bits = 0;
  for (let pair = 0; pair < PAIRS; pair++) {
    const unlike = a[atA + pair] ^ b[atB + pair];
    if (!unlike) continue;
    const is = +((unlike & 0xffff) !== 0) | (+(unlike >> 16 !== 0) << 1);
    bits |= (is << (2 * (pair & 3))) | (0x100 << ((pair >> 2) & 7)) | (0x10000 << (pair >> 5));
    if (briefly || bits === 0xffffff) break;
  }
  return bits;
}

export function changedBricks(before: LevelSet, after: LevelSet): ChangedBrick[] {
  const changed: ChangedBrick[] = [];
  const found = differences(before, after, false);
  for (let index = 0; index < found.length; index++)
    if (found[index])
      changed.push({ index, box: boxOf(brickCoordinates(after.bricks, index), found[index]) });
  return changed;
}

function boxOf(brick: number[], found: number): number[] {
  const box = [0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const bits = (found >> (8 * axis)) & 255;
    box[axis] = 8 * brick[axis] + 31 - Math.clz32(bits & -bits);
    box[axis + 3] = 8 * brick[axis] + 31 - Math.clz32(bits);
  }
  return box;
}

export const isSame = (a: LevelSet, b: LevelSet): boolean => !differences(a, b, true).some(Boolean);

/** The bricks that turn `before` into `after`; without `before`, the whole design. */
export function toDelta(lattice: Lattice, before: LevelSet | undefined, after: LevelSet): DesignDelta {
  const found = differences(before ?? buildLevelSet(after.bricks, () => EMPTY), after, true);
  const changed: number[] = [];
  for (let index = 0; index < found.length; index++) if (found[index]) changed.push(index);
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
