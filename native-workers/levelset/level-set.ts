import type { Vec3 } from '../../src-shared/vector.ts';
import { BAND, EMPTY, QUANTA, SOLID } from './kernels/constants.ts';

export * from './kernels/constants.ts';

/**
 * A signed distance, negative inside, sampled at every half cell and stored only near the surface. Sample (i, j, k)
 * is the lattice point (i, j, k) / 2, so every node of the mesher's lattice is a sample. Never changed once built.
 */
export interface LevelSet {
  /** Extent in bricks of 8 × 8 × 8 samples. */
  bricks: Vec3;
  /** For each brick, x fastest: its place in `samples`, or EMPTY or SOLID. */
  slots: Int32Array;
  /** In 1 / QUANTA of a cell, within ±BAND. */
  samples: Int16Array;
}

export const BRICK_CELLS = 4;
export const BRICK_SAMPLES = 512;

/** A brick's samples, or EMPTY or SOLID. */
export type Brick = Int16Array | number;

export function buildLevelSet(bricks: Vec3, brickAt: (index: number) => Brick): LevelSet {
  const slots = new Int32Array(bricks[0] * bricks[1] * bricks[2]);
  const sampled: Int16Array[] = [];
  for (let index = 0; index < slots.length; index++) {
    const brick = brickAt(index);
    slots[index] = typeof brick === 'number' ? brick : sampled.push(brick) - 1;
  }
  const samples = new Int16Array(BRICK_SAMPLES * sampled.length);
  sampled.forEach((brick, slot) => samples.set(brick, BRICK_SAMPLES * slot));
  return { bricks, slots, samples };
}

export function brickOf(levelSet: LevelSet, index: number): Brick {
  const slot = levelSet.slots[index];
  return slot < 0 ? slot : levelSet.samples.subarray(BRICK_SAMPLES * slot, BRICK_SAMPLES * (slot + 1));
}

/** Drops the samples of a brick that the band does not reach. */
export function simplify(samples: Int16Array): Brick {
  const first = samples[0];
  if (first !== BAND && first !== -BAND) return samples;
  for (let i = 1; i < BRICK_SAMPLES; i++) if (samples[i] !== first) return samples;
  return first > 0 ? EMPTY : SOLID;
}

export function brickCoordinates(bricks: Vec3, index: number): Vec3 {
  return [
    index % bricks[0],
    Math.floor(index / bricks[0]) % bricks[1],
    Math.floor(index / (bricks[0] * bricks[1])),
  ];
}

/** Index of the brick that holds a sample. The lattice's margin keeps all samples near the part in range. */
export function brickIndex(bricks: Vec3, i: number, j: number, k: number): number {
  return (i >> 3) + bricks[0] * ((j >> 3) + bricks[1] * (k >> 3));
}

export function sampleAt(levelSet: LevelSet, i: number, j: number, k: number): number {
  const slot = levelSet.slots[brickIndex(levelSet.bricks, i, j, k)];
  if (slot >= 0) return levelSet.samples[(slot << 9) | ((k & 7) << 6) | ((j & 7) << 3) | (i & 7)];
  return slot === SOLID ? -BAND : BAND;
}

/** Trilinear value in cells at a lattice point. */
export function interpolate(levelSet: LevelSet, x: number, y: number, z: number): number {
  const i = Math.floor(2 * x),
    j = Math.floor(2 * y),
    k = Math.floor(2 * z);
  const u = 2 * x - i,
    v = 2 * y - j,
    w = 2 * z - k;
  const a = sampleAt(levelSet, i, j, k),
    da = sampleAt(levelSet, i + 1, j, k) - a;
  const b = sampleAt(levelSet, i, j + 1, k),
    db = sampleAt(levelSet, i + 1, j + 1, k) - b;
  const c = sampleAt(levelSet, i, j, k + 1),
    dc = sampleAt(levelSet, i + 1, j, k + 1) - c;
  const d = sampleAt(levelSet, i, j + 1, k + 1),
    dd = sampleAt(levelSet, i + 1, j + 1, k + 1) - d;
  const nearRise = b + u * db - a - u * da;
  const farRise = d + u * dd - c - u * dc;
  const near = a + u * da + v * nearRise;
  const far = c + u * dc + v * farRise;
  return (near + w * (far - near)) / QUANTA;
}

/** Combines two level sets sample by sample: `Math.min` unites the solids and `Math.max` intersects them. */
export function combine(a: LevelSet, b: LevelSet, operation: (a: number, b: number) => number): LevelSet {
  return buildLevelSet(a.bricks, (index) => {
    const first = brickOf(a, index);
    const second = brickOf(b, index);
    if (typeof first === 'number' && typeof second === 'number')
      return operation(valueIn(first, 0), valueIn(second, 0)) < 0 ? SOLID : EMPTY;
    return simplify(combineSamples(samplesOf(first), samplesOf(second), operation));
  });
}

const [INSIDE, OUTSIDE] = [-BAND, BAND].map((value) => new Int16Array(BRICK_SAMPLES).fill(value));
const samplesOf = (brick: Brick): Int16Array =>
  typeof brick !== 'number' ? brick : brick === SOLID ? INSIDE : OUTSIDE;

function combineSamples(
  a: Int16Array,
  b: Int16Array,
  operation: (a: number, b: number) => number,
): Int16Array {
  const samples = new Int16Array(BRICK_SAMPLES);
  for (let i = 0; i < BRICK_SAMPLES; i++) samples[i] = Math.max(-BAND, Math.min(BAND, operation(a[i], b[i])));
  return samples;
}

export function valueIn(brick: Brick, sample: number): number {
  return typeof brick === 'number' ? (brick === SOLID ? -BAND : BAND) : brick[sample];
}

/** In cells³. */
export function volumeOf({ slots, samples }: LevelSet): number {
  let inside = BRICK_SAMPLES * slots.filter((slot) => slot === SOLID).length;
  for (let i = 0; i < samples.length; i++)
    inside += Math.max(0, Math.min(1, 0.5 - (2 * samples[i]) / QUANTA));
  return inside / 8;
}
