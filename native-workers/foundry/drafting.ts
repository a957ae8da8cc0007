/** Draft for a finished shape, which only adds metal: each wall is carried to the parting surface, and leans on the way. */
import { BAND_CELLS } from '../levelset/level-set.ts';
import { halfLinesTask, type Lines, linesOf } from '../optimize/casting/draw-lines.ts';
import { lateralDistance } from '../optimize/casting/lateral.ts';
import { smoothParting, spansOf } from '../optimize/casting/parting.ts';
import type { Singles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import type { FineBand } from './fine-band.ts';

/** For each line along an axis of the lattice, u + width · v, where the mould parts on it. All is in samples. */
export interface Parting {
  axis: number;
  width: number;
  heights: Float64Array;
}

export interface MouldDraw {
  axis: number;
  /** As in `LatticeDraw`. */
  sense: number;
  slope: number;
  /** Of a flat parting, in cells. */
  plane?: number;
  /** In samples: how far any other parting is smoothed. */
  smoothing: number;
}

/** Allocates on the heap, so it lives within a scope. */
export class Drafting {
  readonly parting: Parting;
  private readonly pool: Pool;
  private readonly band: FineBand;
  private readonly lines: Lines;

  /** The parting is laid through the metal of the `field`, or for a single mould along its underside. */
  constructor(
    pool: Pool,
    band: FineBand,
    field: Singles,
    { axis, sense, slope, plane, smoothing }: MouldDraw,
  ) {
    const lines = (this.lines = linesOf(band.layout, { axis, sense: 0, slope }));
    [this.pool, this.band] = [pool, band];
    const heights = pool.heap.doubles(lines.width * lines.height).fill(2 * (plane ?? 0));
    this.parting = { axis, width: lines.width, heights };
    if (plane !== undefined) return;
    pool.heap.scope(() => {
      const ceiling = band.allocate().fill(BAND_CELLS);
      const spans = spansOf(pool, { lines, field, domain: field, floor: field, ceiling });
      const { weights, sums, low, high } = spans;
      for (let place = 0; sense && place < sums.length; place++) {
        const underside = sense > 0 ? low[place] + 1 : high[place] - 1;
        if (Number.isFinite(underside)) sums[place] = weights[place] * (low[place] = high[place] = underside);
        else sums[place] = weights[place] = 0;
      }
      heights.set(smoothParting(lines, spans, smoothing));
    });
  }

  apply(field: Singles): void {
    const { pool, band, lines, parting } = this;
    pool.heap.scope(() => {
      const kept = lateralDistance(pool, band.layout, parting.axis, field);
      const [floor, ceiling] = [band.allocate().fill(-BAND_CELLS), pool.heap.copy(field)];
      const work = {
        lines,
        field,
        domain: floor,
        floor,
        ceiling,
        kept,
        parting: parting.heights,
        fits: false,
      };
      pool.task(halfLinesTask, work, lines.places.length, 512);
    });
    band.redistance(field);
  }
}
