/** A web on the parting surface, wherever a window would open along the draw. */
import type { LineWork } from './draw-lines.ts';

/** A line is open below this share of the web's thickness. The web reaches so many samples into the metal round it. */
const [OPEN, OVERLAP] = [0.8, 4];

/** `thickness` is that of each line in samples, and `web` is in cells. A single mould has no `parting`: its web lies on the underside. */
export function closeWindows(
  { lines, field, domain }: LineWork,
  thickness: Float64Array,
  parting: Float64Array | undefined,
  web: number,
): void {
  const { width, places, starts, along, samples, draw } = lines;
  const isOpen = (place: number): boolean => thickness[place] < 2 * OPEN * web;
  const outside = spread([0], width, thickness.length, Infinity, isOpen);
  const windows = [...places].filter((place) => isOpen(place) && !outside[place]);
  if (!windows.length) return;
  const webbed = spread(windows, width, thickness.length, OVERLAP, (place) => !outside[place]);
  places.forEach((place, line) => {
    if (!webbed[place]) return;
    const own = samples.subarray(starts[line], starts[line + 1]);
    const entry = own[draw.sense > 0 ? 'findIndex' : 'findLastIndex']((s) => domain[s] < 0);
    if (entry < 0) return;
    const middle = parting?.[place] ?? along[starts[line] + entry];
    const half = parting ? web / 2 : web;
    own.forEach(
      (s, n) => (field[s] = Math.min(field[s], Math.abs(along[starts[line] + n] - middle) / 2 - half)),
    );
  });
}

/** Marks the places that are reached from the seeds in so many steps, through those that it `admits`. */
function spread(
  seeds: number[],
  width: number,
  size: number,
  steps: number,
  admits: (place: number) => boolean,
): Uint8Array {
  const reached = new Uint8Array(size);
  for (const place of seeds) reached[place] = 1;
  for (let front = seeds, step = 0; front.length && step < steps; step++) {
    const next: number[] = [];
    for (const place of front) {
      for (const other of [place - 1, place + 1, place - width, place + width]) {
        if (reached[other] !== 0 || !admits(other)) continue;
        reached[other] = 1;
        next.push(other);
      }
    }
    front = next;
  }
  return reached;
}
