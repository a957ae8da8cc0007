/** The draw rule's work on lines of samples, for the pool. No two lines share a sample. */
import type { Blocks } from '../../levelset/band.ts';
import { BAND_CELLS } from '../../levelset/level-set.ts';
import { sharedArray } from '../../runtime/heap.ts';
import { defineTask } from '../../runtime/job.ts';
import { fitRising } from './isotonic.ts';

export interface LatticeDraw {
  axis: number;
  /** 0 for a split mould; ±1 for a single one that leaves along ±axis. */
  sense: number;
  /** Sine of the draft angle. */
  slope: number;
}

/** Values beyond this are too far from the surface to be distances, and are left alone where they obey. */
const FAR = 1.5;
/** A triangle across the parting line of a split mould leans less than either side, so these samples get twice the draft. */
const RIDGE = 2;
/** In cells. A lower value under the top of a kept solid would lift the level set's own surface above that. */
const UNDER_BODY = 0.25;

/** The lines along the draw that meet a block. */
export interface Lines {
  draw: LatticeDraw;
  width: number;
  height: number;
  /** The most samples of a line. */
  depth: number;
  /** For each line u + width · v. */
  places: Int32Array;
  /** Line n has the entries from `starts[n]` up to `starts[n + 1]` of `along` and `samples`. */
  starts: Int32Array;
  /** Positions along the line, and indices in a field. */
  along: Int16Array;
  samples: Int32Array;
}

export function linesOf({ bricks, blocks, blockOf }: Blocks, draw: LatticeDraw): Lines {
  const [w, u, v] = [0, 1, 2].map((k) => (draw.axis + k) % 3);
  const strides = [1, bricks[0], bricks[0] * bricks[1]];
  const [width, height, depth] = [8 * bricks[u], 8 * bricks[v], 8 * bricks[w]];
  const [along, samples] = [
    sharedArray(Int16Array, 512 * blocks.length),
    sharedArray(Int32Array, 512 * blocks.length),
  ];
  const [places, starts]: number[][] = [[], [0]];
  for (let place = 0, used = 0; place < width * height; place++) {
    const [i, j] = [place % width, Math.floor(place / width)];
    for (let k = 0; k < depth; k++) {
      const block = blockOf[(i >> 3) * strides[u] + (j >> 3) * strides[v] + (k >> 3) * strides[w]];
      if (block < 0) continue;
      along[used] = k;
      samples[used++] = 512 * block + ((i & 7) << (3 * u)) + ((j & 7) << (3 * v)) + ((k & 7) << (3 * w));
    }
    if (used === starts[places.length]) continue;
    places.push(place);
    starts.push(used);
  }
  return {
    draw,
    width,
    height,
    depth,
    places: new Int32Array(places),
    starts: new Int32Array(starts),
    along,
    samples,
  };
}

/** All arrays are shared. */
export interface LineWork {
  lines: Lines;
  field: Float32Array;
  domain: Float32Array;
  floor: Float32Array;
  ceiling: Float32Array;
}

export interface HalfLineWork extends LineWork {
  /** Of a split mould: for each place its position along the line. */
  parting?: Float64Array;
  isFlat?: boolean;
  /** If given, this is made to obey the rule, and not the field. */
  gradient?: Float32Array;
  /** The `lateralDistance` of what the part must stay within, of what it must hold, and of the kept solids. */
  walls?: Float32Array;
  kept?: Float32Array;
  bodies?: Float32Array;
  /** Whether the field is first fitted to the rule. Otherwise only `walls` and `kept` change it. */
  fits: boolean;
}

/** Treats each line from the parting surface outwards. */
export const halfLinesTask = defineTask('halfLines', (work: HalfLineWork, from, to): void => {
  const { lines, parting, field, domain } = work;
  const { draw, places, starts, along, samples } = lines;
  const values = new Float64Array(lines.depth);
  const treat = work.gradient ? guideHoles : enforce;
  for (let line = from; line < to; line++) {
    const [start, end] = [starts[line], starts[line + 1]];
    if (parting) {
      const middle = parting[places[line]];
      let above = start;
      while (above < end && along[above] < middle) above++;
      if (above < end) treat(work, values, above, 1, end - above, Math.min(1, along[above] - middle));
      if (above > start)
        treat(work, values, above - 1, -1, above - start, Math.min(1, middle - along[above - 1]));
      if (work.isFlat && !work.gradient && above > start && above < end)
        joinHalves(work, samples[above - 1], samples[above]);
      continue;
    }
    // The parting face is where the line enters the domain.
    const [face, step] = draw.sense > 0 ? [start, 1] : [end - 1, -1];
    const below = (level: number): number => {
      let n = 0;
      while (n < end - start && domain[samples[face + n * step]] >= level) n++;
      return n;
    };
    // Under a step of the underside, a wall is near that the line only passes.
    const [near, inside] = [below(0.5), below(0)];
    const entry = (inside < end - start ? inside : near) % (end - start);
    treat(work, values, face + entry * step, step, end - start - entry, 0);
    for (let n = 0; n < entry; n++) {
      const s = samples[face + n * step];
      field[s] = Math.min(field[s], field[samples[face + entry * step]]);
    }
  }
});

/** Where one half is wider, its ledge would lie anywhere between the two samples at a flat parting. So it passes both. */
function joinHalves({ field, floor }: LineWork, below: number, above: number): void {
  const least = Math.min(field[below], field[above]);
  field[below] = Math.min(field[below], Math.max(least, floor[below]));
  field[above] = Math.min(field[above], Math.max(least, floor[above]));
}

/** A hole must reach the mould, so the gradient becomes the nearest one that falls away from the parting surface. */
function guideHoles(
  { lines: { samples }, field, domain, gradient = field }: HalfLineWork,
  values: Float64Array,
  start: number,
  step: number,
  count: number,
): void {
  let solid = 0;
  for (let n = 0; n < count; n++) {
    const s = samples[start + n * step];
    if (!(field[s] > 0.5 || domain[s] > 0.5)) values[solid++] = -gradient[s];
  }
  fitRising(values, 0, solid);
  for (let n = 0, next = 0; n < count && solid; n++) {
    const s = samples[start + n * step];
    gradient[s] = -values[Math.min(next, solid - 1)];
    if (!(field[s] > 0.5 || domain[s] > 0.5)) next++;
  }
}

/** How much the level set must have risen at sample n of a half line. */
const heightAt = (n: number, rise: number, ridge: number): number => rise * (n + Math.min(n, ridge));

/**
 * Takes the nearest rising values, which moves a wall by the mean of its moves along the line. What the floor
 * forbids is then cut away outwards, and what is kept is carried inwards to the parting surface. `gap` is the way
 * from there to the first sample.
 */
function enforce(
  { lines: { draw, samples }, field, floor, ceiling, walls, kept, bodies, fits }: HalfLineWork,
  values: Float64Array,
  start: number,
  step: number,
  count: number,
  gap: number,
): void {
  const rise = draw.slope / 2;
  const ridge = draw.sense ? 0 : RIDGE;
  let low = 0;
  let high = count;
  while (low < count && field[samples[start + low * step]] <= -FAR) low++;
  while (high > low && field[samples[start + (high - 1) * step]] >= FAR) high--;
  for (let n = low; n < high; n++) values[n] = field[samples[start + n * step]] - heightAt(n, rise, ridge);
  if (fits) fitRising(values, low, high);
  for (let n = 0, bound = -Infinity; n < count; n++) {
    const s = samples[start + n * step];
    const value = Math.max(floor[s], n >= low && n < high ? values[n] + heightAt(n, rise, ridge) : field[s]);
    bound += heightAt(n, rise, ridge) - heightAt(n - 1, rise, ridge);
    // Above a roof the nearest wall may be far, and the roof is what counts.
    if (walls) bound = Math.max(bound, Math.min(walls[s], Math.max(0, value) + 0.5) + (n ? 0 : rise * gap));
    field[s] = Math.min(BAND_CELLS, Math.max(value, bound));
  }
  for (let n = count - 1, bound = Infinity; n >= 0; n--) {
    const s = samples[start + n * step];
    bound -= heightAt(n + 1, rise, ridge) - heightAt(n, rise, ridge);
    if (ceiling[s] < 0) bound = Math.min(bound, ceiling[s]);
    else if (kept) bound = Math.min(bound, kept[s]);
    field[s] = Math.max(-BAND_CELLS, Math.min(field[s], ceiling[s], bound));
    // From the next sample on, so that a solid's own top still shows.
    if (bodies) bound = Math.min(bound, Math.max(bodies[s], -UNDER_BODY));
  }
}
