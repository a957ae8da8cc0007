/**
 * Makes a design freeze towards its feeders. From each hot spot that is not fed, a bar to a feeder is kept. It is
 * thickened where it freezes before the spot, and thinned at the spot, whose own metal then counts for less in the
 * steps. Lengths are in cells.
 */
import { resolveProcess } from '../../../src-shared/casting.ts';
import { distance, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { type Freezing, freezeWithFeeders, moduliOf } from '../../casting/feeding/feeders.ts';
import { LASTING } from '../../casting/solidification/hot-spots.ts';
import { thermalOf } from '../../casting/solidification/solidification.ts';
import { buildTriangleTree, TreeQuery } from '../../geometry/triangle-tree.ts';
import type { MeshedDesign, Problem } from '../../problem/problem.ts';
import type { Sensitivity } from '../../responses/response.ts';
import { type Ball, type FeedWay, lineAlong, smoothed, waysToFeeders } from './feed-ways.ts';

export interface Feeding {
  ways: FeedWay[];
  /** One for each time that a hot spot was found. */
  masses: Ball[];
  /** How often it has been changed. */
  cures: number;
}

/** The loop is stricter than the check, as later steps move the surface a little. */
const STRICTNESS = 0.7;
/** The modulus that a bar aims at lies this far from that of its neck to that of its hot spot. */
const AIM = 0.8;
/** A spot that outlasts the `first` cures gets a bar whose modulus rises towards the feeder, by `more` for each further one. */
const TAPER = { first: 3, more: 0.02, most: 0.2 };
/** A radius changes by this many times the modulus that is lacking, which is 2 for a bar on its own, and by at most so many cells. */
const [GAIN, MOST_CHANGE] = [3, 1];
/** A new bar lies this far under the surface, and none is thinner than that. */
const [BURIED, LEAST_RADIUS] = [0.5, 0.75];
/** A hot spot's sensitivity is scaled by this at its middle, and less so out to so many times its depth. */
const [THINNING, REACH] = [0.7, 2.5];

export function freezeDesign({ pool, model }: Problem, { mesh }: MeshedDesign, resolution: number): Freezing {
  const { casting } = model.study;
  const process = resolveProcess(thermalOf(model.material), casting);
  return freezeWithFeeders(pool, mesh, process, casting?.feeders ?? [], resolution);
}

/** Changes the `feeding` for the hot spots that are not fed. False if there are none. */
export function cure(feeding: Feeding, problem: Problem, design: MeshedDesign, freezing: Freezing): boolean {
  const { bare, fed, necks } = freezing;
  const spots = fed.hotSpots(STRICTNESS * LASTING).filter(({ node }) => !necks.has(node));
  if (!spots.length) return false;
  const { positions } = design.tets;
  const surface = new TreeQuery(buildTriangleTree(positions, design.mesh.boundary));
  const depthAt = (point: Vec3): number => surface.closest(...point, Infinity);
  const depths = fed.freezeTimes.map((_, node) => depthAt(pointAt(positions, node)));
  const next = waysToFeeders(fed, positions, depths, necks);
  const inMillimetres = moduliOf(design.mesh, bare);
  const modulusAt = (time: number): number => inMillimetres(time) / problem.lattice.size;
  for (const { node, freezeTime, isolatedAt } of spots) {
    const spot = { centre: pointAt(positions, node), radius: depths[node] + 1 };
    feeding.masses.push({ ...spot, radius: REACH * spot.radius });
    const isAtSpot = ({ centre }: Ball): boolean => distance(centre, spot.centre) < spot.radius + 1;
    let way = feeding.ways.find((one) => one.some(isAtSpot));
    if (!way) {
      const corners: Vec3[] = [];
      for (let at = node; at >= 0; at = next[at]) corners.push(pointAt(positions, at));
      const radiusAt = (centre: Vec3): number => Math.min(depthAt(centre), depths[node]) - BURIED;
      feeding.ways.push((way = lineAlong(corners).map((centre) => ({ centre, radius: radiusAt(centre) }))));
    }
    const moduli = way.map(({ centre }) => modulusAt(fed.freezeTimes[nearestNode(positions, centre)]));
    const aim = AIM * modulusAt(freezeTime) + (1 - AIM) * modulusAt(isolatedAt);
    const first = way.findIndex(isAtSpot);
    const taper = Math.min(TAPER.most, TAPER.more * Math.max(0, feeding.cures - TAPER.first));
    const rated = moduli.map(
      (modulus, n, { length }) => modulus / (1 + (taper * (n - first)) / (length - first)),
    );
    resize(way, first, rated, aim, modulusAt(freezeTime), depthAt);
  }
  return true;
}

/** From the ball `first` on, up to metal that outlasts the `spot`. All three are moduli. */
function resize(
  way: FeedWay,
  first: number,
  moduli: number[],
  aim: number,
  spot: number,
  depthAt: (point: Vec3) => number,
): void {
  const hotter = moduli.findIndex((modulus, n) => n > first && modulus > spot);
  const changes = way.map(({ centre, radius }, n) => {
    if (n < first || (hotter >= 0 && n >= hotter)) return 0;
    const change = Math.max(-MOST_CHANGE, Math.min(MOST_CHANGE, GAIN * (aim - moduli[n])));
    return change + (change > 0 ? Math.max(0, depthAt(centre) - radius) : 0);
  });
  smoothed(
    way.map(({ radius }, n) => radius + changes[n]),
    8,
  ).forEach((radius, n) => (way[n].radius = +Math.max(LEAST_RADIUS, radius).toFixed(2)));
}

function nearestNode(positions: Float64Array, [x, y, z]: Vec3): number {
  let [nearest, least] = [0, Infinity];
  for (let i = 0; i < positions.length; i += 3) {
    const squared = (positions[i] - x) ** 2 + (positions[i + 1] - y) ** 2 + (positions[i + 2] - z) ** 2;
    if (squared < least) [nearest, least] = [i / 3, squared];
  }
  return nearest;
}

export function thinMasses({ tets }: MeshedDesign, { shape }: Sensitivity, { masses }: Feeding): void {
  for (let node = 0; node < shape.length; node++) {
    const point = pointAt(tets.positions, node);
    for (const { centre, radius } of masses)
      shape[node] *= THINNING ** Math.max(0, 1 - (distance(centre, point) / radius) ** 2);
  }
}
