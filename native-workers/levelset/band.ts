import type { Kernels } from '#kernels';
import type { Vec3 } from '../../src-shared/vector.ts';
import type { Doubles, Ints, Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import {
  BAND_CELLS,
  BRICK_CELLS,
  BRICK_SAMPLES,
  brickCoordinates,
  brickOf,
  buildLevelSet,
  EMPTY,
  type LevelSet,
  simplify,
} from './level-set.ts';

/** What the band gives to every kernel that asks for it. `volumes` receives a number for each listed block. */
type Given = { list: Ints; neighbours: Ints; scratch: Singles; volumes: Doubles };
type Inputs<Name extends keyof Kernels> = Omit<Kernels[Name], keyof Given>;

/** The bricks that a level set may use; a scene is one. */
export interface Blocks {
  bricks: [number, number, number];
  blocks: Int32Array;
  blockOf: Int32Array;
}

/** Jacobi steps that carry the distance across the band, also along a diagonal. */
const REDISTANCE_STEPS = 6;
const CHUNK = 16;
/** In cells: the band is a true distance up to here. */
const LONGEST_OFFSET = 1.4;
const SHARP_CURVATURE = 0.8;

const neighbourLists = new WeakMap<Blocks, Int32Array>();

/** From a brick's index to those of the 27 round it. */
const stepsOf = ([across, along]: number[]): Int32Array =>
  new Int32Array(27).map(
    (_, n) => (n % 3) - 1 + across * ((Math.floor(n / 3) % 3) - 1 + along * (Math.floor(n / 9) - 1)),
  );

const listNeighbours = (blocks: Int32Array, blockOf: Int32Array, steps: Int32Array): Int32Array =>
  new Int32Array(27 * blocks.length).map((_, i) => blockOf[blocks[Math.floor(i / 27)] + steps[i % 27]]);

function blocksNear(slots: Int32Array, blocks: Int32Array, steps: Int32Array): number[] {
  const near: number[] = [];
  for (let block = 0; block < blocks.length; block++) {
    let n = 0;
    while (n < 27 && slots[blocks[block] + steps[n]] === EMPTY) n++;
    if (n < 27) near.push(block);
  }
  return near;
}

/**
 * Work on a level set as singles, with 512 samples for each block. Only the blocks in and next to the design are
 * worked on. Allocates on the heap, so it lives within a scope.
 */
export class Band {
  readonly list: Ints;
  readonly neighbours: Ints;
  private readonly pool: Pool;
  readonly layout: Blocks;
  private readonly design: LevelSet;
  private readonly spare: Singles;
  private readonly given: Given;

  constructor(pool: Pool, layout: Blocks, design: LevelSet) {
    const { bricks, blocks, blockOf } = layout;
    this.pool = pool;
    this.layout = layout;
    this.design = design;
    const steps = stepsOf(bricks);
    this.neighbours = pool.heap.copy(
      neighbourLists.getOrInsertComputed(layout, () => listNeighbours(blocks, blockOf, steps)),
    );
    const list = blocksNear(design.slots, blocks, steps);
    this.list = pool.heap.copy(new Int32Array(list));
    this.spare = this.unpack(design);
    const [scratch, volumes] = [pool.heap.singles(6144 * pool.threads), pool.heap.doubles(list.length)];
    this.given = { list: this.list, neighbours: this.neighbours, scratch, volumes };
  }

  /** An array that is defined only where a kernel has written it. */
  allocate(): Singles {
    return this.pool.heap.singles(BRICK_SAMPLES * this.layout.blocks.length);
  }

  unpack(levelSet: LevelSet): Singles {
    const { pool } = this;
    const field = this.allocate();
    pool.heap.scope(() => {
      const slots = pool.heap.copy(this.layout.blocks.map((brick) => levelSet.slots[brick]));
      pool.kernel('unpackBricks', slots.length, 4 * CHUNK, {
        slots,
        samples: pool.heap.copy(levelSet.samples),
        out: field,
      });
    });
    return field;
  }

  /** Runs a kernel on the listed blocks. */
  run<Name extends keyof Kernels>(name: Name, inputs: Inputs<Name>): void {
    const all: object = { ...this.given, ...inputs };
    this.pool.kernel(name, this.list.length, CHUNK, all as Kernels[Name]);
  }

  /** Makes the field a signed distance again, without moving its surface. */
  redistance(field: Singles): void {
    for (let step = 0; step < REDISTANCE_STEPS; step += 2) {
      this.run('redistanceBricks', { field, out: this.spare, rescale: step === 0 });
      this.run('redistanceBricks', { field: this.spare, out: field, rescale: false });
    }
  }

  /**
   * Moves the surface inwards by `amount` (in cells²) times the sum of its principal curvatures, and by `sharp` times
   * what that has beyond the curvature of a rim which the mesh can still follow. It moves outwards by
   * `filling` times the curvature that a hollow has beyond that of a `radius`.
   */
  smooth(field: Singles, amount: number, sharp: number, filling = 0, radius = 1): void {
    const steps = 2 * Math.ceil(8 * (amount + sharp + filling));
    for (let step = 0; step < steps; step++) {
      const [from, to] = step % 2 ? [this.spare, field] : [field, this.spare];
      const rates = { amount: amount / steps, sharp: sharp / steps, limit: SHARP_CURVATURE };
      this.run('smoothBricks', {
        field: from,
        out: to,
        ...rates,
        filling: filling / steps,
        hollow: 1 / radius,
      });
    }
  }

  /** The volume in cells³ inside both the field and the domain. */
  volume(field: Singles, domain: Singles): number {
    return this.sum('measureBricks', { field, domain });
  }

  /** Runs a kernel that writes `volumes`, and adds those up. */
  sum<Name extends keyof Kernels>(name: Name, inputs: Inputs<Name>): number {
    this.run(name, inputs);
    return this.given.volumes.reduce((total, part) => total + part, 0);
  }

  countBelow(field: Singles, value: number): number {
    let count = 0;
    for (const block of this.list)
      for (let s = BRICK_SAMPLES * block; s < BRICK_SAMPLES * (block + 1); s++) if (field[s] < value) count++;
    return count;
  }

  /** The part that both fields hold, shrunk by any number of cells. */
  shrunk(field: Singles, domain: Singles, cells: number): Singles {
    const out = this.allocate().fill(BAND_CELLS);
    const steps = Math.ceil(cells / LONGEST_OFFSET);
    this.run('intersectBricks', { field, other: domain, offset: 0, out });
    for (let step = 0; step < steps; step++) {
      this.run('intersectBricks', { field: out, other: out, offset: cells / steps, out });
      this.redistance(out);
    }
    return out;
  }

  /** Grows the part by any number of cells, in place. */
  grow(field: Singles, cells: number): void {
    const steps = Math.ceil(cells / LONGEST_OFFSET);
    for (let step = 0; step < steps; step++) {
      this.run('intersectBricks', { field, other: field, offset: -cells / steps, out: field });
      this.redistance(field);
    }
  }

  /**
   * Rolls a ball over the surface. Outside, with a positive `radius`, it fills the hollows that it cannot enter. Inside it
   * takes off the edges. A change of less than `slack` is left out.
   */
  roll(field: Singles, radius: number, slack = 0): void {
    this.pool.heap.scope(() => {
      const out = this.pool.heap.copy(field);
      const steps = Math.ceil(Math.abs(radius) / LONGEST_OFFSET);
      for (let step = 0; step < 2 * steps; step++) {
        const offset = ((step < steps ? -1 : 1) * radius) / steps;
        this.run('intersectBricks', { field: out, other: out, offset, out });
        this.redistance(out);
      }
      this.run('intersectBricks', { field: out, other: out, offset: Math.sign(radius) * slack, out });
      this.run('clampBricks', { field, floor: radius > 0 ? null : out, ceiling: radius > 0 ? out : null });
    });
  }

  /** Takes off what is farther than `reach` from the middle of every ball of that `radius` in the field and the domain. */
  trim(field: Singles, domain: Singles, radius: number, reach: number): void {
    this.pool.heap.scope(() => {
      const out = this.shrunk(field, domain, radius);
      this.grow(out, reach);
      this.run('clampBricks', { field, floor: out, ceiling: null });
    });
  }

  /** The lattice point in the domain that is deepest in the air of one field and in the metal of another. */
  greatestGain(before: Float32Array, after: Float32Array, domain: Float32Array): Vec3 {
    let [most, at] = [-Infinity, 0];
    for (const block of this.list) {
      for (let s = BRICK_SAMPLES * block; s < BRICK_SAMPLES * (block + 1); s++) {
        const gain = Math.min(before[s], -after[s], -domain[s]);
        if (gain > most) [most, at] = [gain, s];
      }
    }
    const corner = brickCoordinates(this.layout.bricks, this.layout.blocks[at >> 9]);
    return corner.map((brick, k) => BRICK_CELLS * brick + ((at >> (3 * k)) & 7) / 2) as Vec3;
  }

  /** See the kernel `limitByDepth`. */
  limitByDepth(field: Singles, domain: Singles, probed: Singles, depth: number, push: number): Singles {
    const limit = this.allocate();
    this.run('limitByDepth', { field, domain, probed, depth, push, out: limit });
    return limit;
  }

  /** Four singles for each cell corner of each block: the sums of the four `values` of the points round it. */
  gridOf(points: Doubles, values: Singles): Singles {
    const { pool, layout } = this;
    const grid = pool.fill(pool.heap.singles(256 * layout.blocks.length), 0);
    const [across, along] = layout.bricks;
    const blockOf = pool.heap.copy(layout.blockOf);
    pool.serially('depositPoints', points.length / 3, { points, values, blockOf, across, along, grid });
    return grid;
  }

  /** Moves the surface outwards by a field of distances. */
  subtract(field: Singles, distances: Singles): void {
    for (const block of this.list)
      for (let s = BRICK_SAMPLES * block; s < BRICK_SAMPLES * (block + 1); s++) field[s] -= distances[s];
  }

  raiseTo(field: Singles, least: number): void {
    for (const block of this.list)
      for (let s = BRICK_SAMPLES * block; s < BRICK_SAMPLES * (block + 1); s++)
        if (field[s] < least) field[s] = least;
  }

  /** Spreads a grid of two weighted fields to the samples, with a Gaussian of `width` cells. */
  spread(grid: Singles, width: number): [Singles, Singles] {
    const weights = this.pool.heap.copy(
      Float32Array.from({ length: 7 }, (_, i) => Math.exp(-0.5 * ((i - 3) / width) ** 2)),
    );
    const fields: [Singles, Singles] = [this.allocate(), this.allocate()];
    this.run('spreadToSamples', { grid, weights, first: fields[0], second: fields[1] });
    return fields;
  }

  /** The design with those bricks of `field` whose surface has moved by more than `least` cells in the domain. */
  commit(field: Singles, domain: Singles, least: number): LevelSet {
    const { design, layout } = this;
    const { heap } = this.pool;
    const samples = heap.allocate(Int16Array, field.length);
    const moved = heap.ints(layout.blocks.length).fill(0);
    this.run('packBricks', { before: this.unpack(design), after: field, domain, least, out: samples, moved });
    return buildLevelSet(layout.bricks, (brick) => {
      const block = layout.blockOf[brick];
      if (block < 0) return EMPTY;
      return moved[block]
        ? simplify(samples.subarray(BRICK_SAMPLES * block, BRICK_SAMPLES * (block + 1)))
        : brickOf(design, brick);
    });
  }
}
