/** A closed skin of patches on a smooth surface, with small ones only where large ones miss it. Lengths are in cells. */
import { distance, dot, type Vec3 } from '../../src-shared/vector.ts';
import type { Triangles } from '../geometry/measure.ts';
import { lineAt, type Net, normalIn } from './bezier.ts';
import { after, Cage, coarsen, type Corner, type Facet } from './cage.ts';
import { STATIONS } from './fit.ts';
import { keyOf, type Patch, Patchwork, type Seam } from './patchwork.ts';
import { type Pairs, pairUp, quadOf } from './pairing.ts';
import type { SmoothField } from './smooth-field.ts';

export interface SplineBody {
  patches: Patch[];
  /** For each seam that shows, the greatest angle between its two patches, in degrees. */
  kinks: number[];
  /** Places where a patch looks against the surface. */
  folds: Vec3[];
}

export interface Wanted {
  /** The greatest distance from the surface. */
  tolerance: number;
  /** How far a point lies outside the design space, where the skin is cut away. */
  outside(point: Vec3): number;
}

/** In degrees: a sharper seam is refined, while over that share of them are so. */
const KINK = { most: 2, share: 0.035 };
/** The cosine between a patch's normal and the surface's, below which it is refined, and below which it is folded. */
const [ASKEW, FOLDED] = [0.85, 0];
/** Nothing shows beyond this. There a patch may miss by that share of its way back to the design space. */
const [HIDDEN, SLACK] = [0.15, 0.5];
/** A fold that outlasts so many rounds is the surface's own, and refining it only makes more. */
const [ROUNDS, FOLDED_ROUNDS] = [8, 3];
/** A shorter edge is not split, as the surface has nothing that small. */
const SHORTEST = 0.5;

interface Fit {
  isPoor: boolean;
  fold?: Vec3;
}

function fitOf(net: Net, field: SmoothField, { tolerance, outside }: Wanted): Fit {
  const fit: Fit = { isPoor: false };
  for (const v of STATIONS) {
    for (const frame of STATIONS.map(lineAt(net, v))) {
      const gap = Math.abs(field.distance(frame.point));
      const cosine = dot(normalIn(frame), field.normal);
      if (gap < tolerance && cosine > ASKEW) continue;
      const beyond = outside(frame.point);
      if (cosine < FOLDED) fit.fold = frame.point;
      if (beyond < HIDDEN || gap > Math.max(tolerance, SLACK * beyond) || cosine < ASKEW / 2)
        fit.isPoor = true;
    }
  }
  return fit;
}

const SEAM_STATIONS = [0.1, 0.3, 0.5, 0.7, 0.9];

/** Of the seams that show. */
function kinksOf(patches: Patch[], { outside }: Wanted): Map<Seam, number> {
  const [seen, kinks] = [new Map<Seam, Vec3[]>(), new Map<Seam, number>()];
  for (const { net, borders } of patches) {
    for (const { seam, from, to } of borders) {
      const frames = SEAM_STATIONS.map((t) => {
        const [u, v] = from.map((start, k) => start + t * (to[k] - start));
        return lineAt(net, v)(u);
      });
      const others = seen.get(seam);
      seen.set(seam, frames.map(normalIn));
      const cosines = frames.flatMap((frame, n) =>
        others && outside(frame.point) < 0 ? dot(normalIn(frame), others[n]) : [],
      );
      if (cosines.length) kinks.set(seam, (Math.acos(Math.min(1, ...cosines)) * 180) / Math.PI);
    }
  }
  return kinks;
}

/** Splits the longest edge of a patch's facets, and tidies round it. */
function refine(cage: Cage, facets: Facet[]): void {
  if (!facets.every((facet) => cage.facets.has(facet))) return;
  const lengthOf = ([a, b]: Corner[]): number => distance(a.point, b.point);
  const [a, b] = facets
    .flatMap((facet) => facet.corners.map((corner) => [corner, after(facet, corner)]))
    .reduce((one, other) => (lengthOf(other) > lengthOf(one) ? other : one));
  if (lengthOf([a, b]) < SHORTEST) return;
  const middle = cage.split(a, b);
  for (const facet of [...middle.facets])
    if (cage.facets.has(facet)) cage.flip(after(facet, middle), after(facet, after(facet, middle)));
  cage.relax(middle);
}

/** `net` is a fine closed manifold on the surface, which gives the topology. */
export function splineBody(field: SmoothField, net: Triangles, wanted: Wanted): SplineBody {
  const cage = new Cage(field, net);
  coarsen(cage);
  const [patchwork, pairs, banned] = [new Patchwork(cage), new Map() as Pairs, new Set<string>()];
  const fits = new Map<Net, Fit>();
  for (let round = 1; ; round++) {
    pairUp(cage, pairs, (quad) => banned.has(keyOf(quad)));
    const patches = patchwork.patches(pairs);
    for (const { net } of patches) if (!fits.has(net)) fits.set(net, fitOf(net, field, wanted));
    const kinks = kinksOf(patches, wanted);
    const sharp = [...kinks.keys()].filter((seam) => (kinks.get(seam) as number) > KINK.most);
    const mended = new Set(sharp.length > KINK.share * kinks.size ? sharp : []);
    const poor = patches.filter(
      ({ net, borders }) =>
        fits.get(net)?.isPoor || borders.some(({ seam, forward }) => forward && mended.has(seam)),
    );
    const folds = poor.flatMap(({ net }) => (fits.get(net)?.fold ? [fits.get(net)?.fold as Vec3] : []));
    if (!poor.length || round === ROUNDS || (folds.length && round >= FOLDED_ROUNDS))
      return { patches, kinks: [...kinks.values()], folds };
    for (const { facets } of poor) {
      if (facets.length === 2) banned.add(keyOf(quadOf(facets[0], facets[1])));
      for (const facet of facets) pairs.delete(facet);
      refine(cage, facets);
    }
  }
}
