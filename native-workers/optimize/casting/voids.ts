import type { Singles } from '../../runtime/heap.ts';
import type { Workspace } from '../rules.ts';

/** A passage counts as open where it is this far from metal, in cells; a narrower one may close in the mesh. */
const OPEN = 0.45;
/** Among a block's 27 neighbours, those towards -x, +x, -y, +y, -z and +z. */
const NEIGHBOUR_AT = Int8Array.of(12, 14, 10, 16, 4, 22);

/** Samples that are reached from seeds, one step to a neighbour at a time. */
class Flood {
  /** 1 for each sample that is in `queue`. */
  readonly reached: Uint8Array;
  readonly queue: Int32Array;
  length = 0;
  private readonly neighbours: Int32Array;

  constructor(neighbours: Int32Array, samples: number) {
    this.neighbours = neighbours;
    this.reached = new Uint8Array(samples);
    this.queue = new Int32Array(samples);
  }

  add(sample: number): void {
    this.reached[sample] = 1;
    this.queue[this.length++] = sample;
  }

  /** From the samples that follow `start` in the queue, through those where the field is above `least`. */
  spread(start: number, steps: number, field: Float32Array, least: number): void {
    const { neighbours, reached, queue } = this;
    for (let step = 0, next = start; step < steps && next < this.length; step++) {
      for (const last = this.length; next < last; next++) {
        const s = queue[next];
        for (let side = 0; side < 6; side++) {
          const shift = 3 * (side >> 1),
            way = 2 * (side & 1) - 1;
          let other = s + (way << shift);
          if ((((s >> shift) & 7) + way) & 8)
            other = 512 * neighbours[27 * (s >> 9) + NEIGHBOUR_AT[side]] + (s & 511) - ((7 * way) << shift);
          if (other >= 0 && !reached[other] && field[other] > least) this.add(other);
        }
      }
    }
  }
}

/** Fills every cavity that the air outside the domain cannot reach. */
export function fillVoids({ band, domain }: Workspace, field: Singles): void {
  const flood = new Flood(band.neighbours, field.length);
  for (let s = 0; s < field.length; s++) if (domain[s] > 0 && field[s] > OPEN) flood.add(s);
  flood.spread(0, Infinity, field, OPEN);
  flood.spread(0, 3, field, -0.1);
  const outside = flood.length;
  for (let s = 0; s < field.length; s++) if (!flood.reached[s] && field[s] > 0 && domain[s] < 0) flood.add(s);
  flood.spread(outside, 2, field, -Infinity);
  for (const s of flood.queue.subarray(outside, flood.length)) field[s] = Math.min(field[s], -0.6);
  if (flood.length > outside) band.redistance(field);
}
