/**
 * Makes a design freeze towards its feeders. Where the way from a hot spot to a feeder freezes before the spot, it is
 * padded with balls that are kept from then on. The spot's own metal counts for less, so that the steps thin it.
 * Lengths are in cells.
 */
import { resolveProcess } from '../../../src-shared/casting.ts';
import { distance, pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { type Freezing, freezeWithFeeders, moduliOf } from '../../casting/feeding/feeders.ts';
import { LASTING } from '../../casting/solidification/hot-spots.ts';
import { type Solidification, thermalOf } from '../../casting/solidification/solidification.ts';
import { buildTriangleTree, TreeQuery } from '../../geometry/triangle-tree.ts';
import { combine } from '../../levelset/level-set.ts';
import { sampleLayer } from '../../levelset/sampling.ts';
import { withImages } from '../../levelset/symmetry.ts';
import type { MeshedDesign, Problem } from '../../problem/problem.ts';
import type { Sensitivity } from '../../responses/response.ts';
import type { DesignRules } from '../rules.ts';

export interface Ball {
  centre: Vec3;
  radius: number;
}

/** What one simulation has asked for. */
export interface Cure {
  /** Each is a chain of balls. */
  pads: Ball[][];
  masses: Ball[];
}

/** The loop is stricter than the check, as later steps move the surface a little. */
const STRICTNESS = 0.7;
/** The way must freeze so much later than the spot: at the spot, and at the feeder. */
const TAPER = [1, 1.1];
/** The radius grows by this many times the modulus that is lacking, which is 2 for a bar, and by at most so many cells. */
const [GAIN, MOST_GROWTH] = [3, 1.5];
/** A hot spot's sensitivity is scaled by this at its middle, and less so out to so many times its depth. */
const [THINNING, REACH] = [0.8, 2.5];
/** Radii are multiples of this, so that few layers are sampled. */
const PITCH = 0.125;

export function freezeDesign({ pool, model }: Problem, { mesh }: MeshedDesign, resolution: number): Freezing {
  const { casting } = model.study;
  const process = resolveProcess(thermalOf(model.material), casting);
  return freezeWithFeeders(pool, mesh, process, casting?.feeders ?? [], resolution);
}

/** Undefined if every hot spot is fed. */
export function cureFor(problem: Problem, design: MeshedDesign, freezing: Freezing): Cure | undefined {
  const { bare, fed, necks } = freezing;
  const spots = fed.hotSpots(STRICTNESS * LASTING).filter(({ node }) => !necks.has(node));
  if (!spots.length) return undefined;
  const { positions } = design.tets;
  const surface = new TreeQuery(buildTriangleTree(positions, design.mesh.boundary));
  const depths = fed.freezeTimes.map((_, node) => surface.closest(...pointAt(positions, node), Infinity));
  const next = waysToFeeders(fed, positions, depths, necks);
  const modulusAt = moduliOf(design.mesh, bare);
  const ballAt = (node: number, growth: number): Ball => ({
    centre: pointAt(positions, node).map((x) => +x.toFixed(2)) as Vec3,
    radius: PITCH * Math.ceil((depths[node] + growth) / PITCH),
  });
  const pads = spots.flatMap(({ node: first, freezeTime }) => {
    const way: number[] = [];
    for (let node = first; node >= 0; node = next[node]) way.push(node);
    const chains: Ball[][] = [[]];
    way.forEach((node, n) => {
      const wanted = freezeTime * (TAPER[0] + ((TAPER[1] - TAPER[0]) * n) / way.length);
      const time = fed.freezeTimes[node];
      const lacking = (modulusAt(wanted) - modulusAt(time)) / problem.lattice.size;
      if (time < freezeTime) chains[0].push(ballAt(node, Math.min(MOST_GROWTH, GAIN * lacking)));
      else chains.unshift([]);
    });
    return chains.filter((chain) => chain.length);
  });
  return { pads, masses: spots.map(({ node }) => ballAt(node, (REACH - 1) * depths[node] + 1)) };
}

/** For each node, the next on its best way to a feeder, or -1. Ways keep to deep metal that freezes late. */
function waysToFeeders(
  { graph, freezeTimes }: Solidification,
  positions: Float64Array,
  depths: Float64Array,
  necks: Set<number>,
): Int32Array {
  const next = new Int32Array(depths.length).fill(-1);
  const costs = depths.map((_, node) => (necks.has(node) ? 0 : Infinity));
  const tolls = depths.map((depth, node) => 1 / (freezeTimes[node] * (depth + 0.5)) ** 2);
  // A set's iteration reaches a node again if it is added again.
  const waiting = new Set(necks);
  for (const node of waiting) {
    waiting.delete(node);
    for (const other of graph.columns.subarray(graph.starts[node], graph.starts[node + 1])) {
      const length = distance(pointAt(positions, node), pointAt(positions, other));
      const cost = costs[node] + length * (tolls[node] + tolls[other]);
      if (cost >= costs[other]) continue;
      [costs[other], next[other]] = [cost, node];
      waiting.add(other);
    }
  }
  return next;
}

export function withPads({ pool, lattice }: Problem, rules: DesignRules, { pads }: Cure): DesignRules {
  const links = pads.flatMap((chain) => chain.map((ball, n) => ({ ...ball, to: (chain[n + 1] ?? ball).centre })));
  let { ceiling } = rules;
  for (const radius of new Set(links.map((link) => link.radius))) {
    const own = links.filter((link) => link.radius === radius);
    const tree = buildTriangleTree(
      own.flatMap(({ centre, to }) => [...centre, ...to]),
      own.flatMap((_, n) => [2 * n, 2 * n + 1, 2 * n + 1]),
    );
    const layer = sampleLayer(pool, tree, lattice.bricks, radius, radius);
    ceiling = combine(ceiling, combine(withImages(layer, rules.symmetries), rules.floor, Math.max), Math.min);
  }
  return { ...rules, ceiling };
}

export function thinMasses({ tets }: MeshedDesign, { shape }: Sensitivity, cures: Cure[]): void {
  const masses = cures.flatMap((cure) => cure.masses);
  for (let node = 0; masses.length && node < shape.length; node++) {
    const point = pointAt(tets.positions, node);
    for (const { centre, radius } of masses)
      shape[node] *= THINNING ** Math.max(0, 1 - (distance(centre, point) / radius) ** 2);
  }
}
