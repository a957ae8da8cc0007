/** Where the two halves of a mould meet: for each line along the draw, a position on it in samples. */
import { defineTask } from '../../runtime/job.ts';
import type { Pool } from '../../runtime/pool.ts';
import type { Lines, LineWork } from './draw-lines.ts';

/** For each place of the lines. All are on the heap. */
export interface Spans {
  /** Of the metal, in samples. */
  thickness: Float64Array;
  /** A weight, and that times the middle of the metal. */
  weights: Float64Array;
  sums: Float64Array;
  /** The ends of the room that holds it. A line with hardly any metal has none. */
  low: Float64Array;
  high: Float64Array;
}

/** In samples: a line binds the parting from this thickness on, which stays so far inside its room. */
const [BINDING, INSET] = [1, 3];
/** The parting rises by at most this for each sample across, where a line binds it. */
const STEEPEST = 1.2;
const CHUNK = 512;

/** A line that passes through the design space twice can keep only one stretch: that with the most metal, or with what is kept. */
const spansTask = defineTask('spans', (work: LineWork & Spans, from, to): void => {
  const { lines, field, domain, floor, ceiling } = work;
  const { places, starts, along, samples } = lines;
  for (let line = from; line < to; line++) {
    const place = places[line];
    for (let n = starts[line], best = 0; n < starts[line + 1]; n++) {
      const first = n;
      let thickness = 0,
        moment = 0,
        low = Infinity,
        high = -Infinity;
      for (; n < starts[line + 1] && floor[samples[n]] < 0.25; n++) {
        const s = samples[n];
        const share = Math.min(1, 0.5 - 2 * Math.max(field[s], domain[s]));
        if (share <= 0) continue;
        thickness += share;
        moment += share * along[n];
        if (ceiling[s] >= 0) continue;
        low = Math.min(low, along[n]);
        high = along[n];
      }
      const kept = low <= high;
      if ((kept ? 10 : 1) * thickness <= best) continue;
      best = (kept ? 10 : 1) * thickness;
      // Thin places and kept ones, which have least choice, weigh most.
      const weight = ((kept ? 10 : 1) * Math.min(1, thickness)) / (thickness + 2) ** 2;
      work.thickness[place] = thickness;
      work.weights[place] = weight;
      work.sums[place] =
        weight * (kept ? Math.max(low, Math.min(high, moment / thickness)) : moment / thickness);
      if (thickness < BINDING) continue;
      work.low[place] = along[first];
      work.high[place] = along[n - 1];
    }
  }
});

export function spansOf(pool: Pool, work: LineWork): Spans {
  const { width, height, places } = work.lines;
  const [thickness, weights, sums, low, high] = [0, 0, 0, -Infinity, Infinity].map((none) =>
    pool.heap.doubles(width * height).fill(none),
  );
  const spans = { thickness, weights, sums, low, high };
  pool.task(spansTask, { ...work, ...spans }, places.length, CHUNK);
  return spans;
}

/**
 * The middle of the metal, smoothed over `radius` samples. It stays within the room of every line, as a parting that left
 * that would cut the whole line away. It takes the place of `sums`.
 */
export function smoothParting(
  { width }: Lines,
  { weights, sums, low, high }: Spans,
  radius: number,
): Float64Array {
  let [allSums, allWeights] = [0, 1e-30];
  for (let place = 0; place < sums.length; place++) {
    allSums += sums[place];
    allWeights += weights[place];
  }
  for (const grid of [sums, weights]) blur(grid, width, radius);
  const [least, most] = [new Float64Array(sums.length), new Float64Array(sums.length)];
  for (let place = 0; place < sums.length; place++) {
    sums[place] = (sums[place] + (1e-9 * allSums) / allWeights) / (weights[place] + 1e-9);
    const inset = Math.min(INSET, (high[place] - low[place]) / 2);
    least[place] = -(low[place] + inset);
    most[place] = high[place] - inset;
  }
  for (const bound of [least, most]) coneUnder(bound, width);
  for (const smoothing of [2, 1]) {
    for (let place = 0; place < sums.length; place++) {
      const from = -least[place],
        to = most[place];
      sums[place] = from > to ? (from + to) / 2 : Math.max(from, Math.min(to, sums[place]));
    }
    blur(sums, width, smoothing);
  }
  return sums;
}

/** The plane that is within the room of the most metal, and of those about as good the nearest to its middle. */
export function flatParting({ depth }: Lines, { thickness, weights, sums, low, high }: Spans): number {
  const held = new Float64Array(depth);
  let [moment, total] = [0, 1e-30];
  thickness.forEach((own, place) => {
    if (!Number.isFinite(low[place])) return;
    moment += (own * sums[place]) / weights[place];
    total += own;
    // The weight is higher by a factor on the lines that keep something.
    for (let at = low[place]; at <= high[place]; at++) held[at] += own * weights[place] * (own + 2) ** 2;
  });
  const enough = 0.995 * held.reduce((a, b) => Math.max(a, b));
  const good = [...held.keys()].filter((at) => held[at] >= enough);
  const middle = moment / total;
  const nearest = good.reduce((a, b) => (Math.abs(b - middle) < Math.abs(a - middle) ? b : a));
  // A part that is symmetric has its plane between two samples.
  return Math.abs(nearest - middle) < 1 ? middle : nearest;
}

/** Lowers each value to the cones of slope STEEPEST that stand on the others. The lattice's margin keeps the rows apart. */
function coneUnder(grid: Float64Array, width: number): void {
  const diagonal = Math.SQRT2 * STEEPEST;
  for (const way of [1, -1]) {
    for (let n = width + 1; n < grid.length; n++) {
      const i = way > 0 ? n : grid.length - 1 - n;
      const row = i - way * width;
      const straight = Math.min(grid[i - way], grid[row]) + STEEPEST;
      grid[i] = Math.min(grid[i], straight, Math.min(grid[row - 1], grid[row + 1]) + diagonal);
    }
  }
}

/** A moving mean, twice in each direction. Beyond the border each value goes on as it is. */
function blur(grid: Float64Array, width: number, radius: number): void {
  const height = grid.length / width;
  const line = new Float64Array(Math.max(width, height));
  for (let pass = 0; pass < 4; pass++) {
    const [count, length, step, across] = pass & 1 ? [width, height, width, 1] : [height, width, 1, width];
    for (let n = 0; n < count; n++) {
      for (let i = 0; i < length; i++) line[i] = grid[n * across + i * step];
      for (let i = 0; i < length; i++) {
        let sum = 0;
        for (let k = i - radius; k <= i + radius; k++) sum += line[k < 0 ? 0 : k < length ? k : length - 1];
        grid[n * across + i * step] = sum / (2 * radius + 1);
      }
    }
  }
}
