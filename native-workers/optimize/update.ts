/** The design update: from one level set and its sensitivities to the next. */
import type { Vec3 } from '../../src-shared/vector.ts';
import { Band } from '../levelset/band.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import { symmetrized } from '../levelset/symmetry.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import { offHeap, type Singles } from '../runtime/heap.ts';
import { thinning } from './casting/thick-walls.ts';
import { allocateGrid, depositOnGrid } from './deposit.ts';
import { type DesignRules, LEAST_MOVE, type Workspace } from './rules.ts';
import { findMultiplier } from './multiplier-search.ts';
import type { Speed } from './speed.ts';

export interface Step {
  /** The volume to reach, in mm³. With a `price`, the most that may be reached. */
  volume: number;
  /** The farthest that the surface may move, in cells. */
  reach: number;
  /** The same inwards, if that is less. */
  retreat?: number;
  /** Whether a wall that has been notched is left so, which lets a member go. */
  yields?: boolean;
  /** Steps of reshaping that have left walls above the greatest. */
  thinned?: number;
  /** See `Workspace`. */
  isGentle?: boolean;
  /** The share of its move from the design `before` that the surface repeats. */
  momentum: number;
  before?: LevelSet;
  /** Holes open where the topological gradient is below this share of the multiplier. */
  holes: number;
  /** The multiplier to move by, as long as that leaves at least this `volume`. */
  price?: { multiplier: number; volume: number };
  /** See `Pace`. All are in the lattice's cells. */
  smoothing: number;
  tension: number;
  filling: number;
  fillet: number;
  leastMove: number;
}

export interface Proposal {
  levelSet: LevelSet;
  /** The volume's multiplier: the share by which the objective rises for each share of volume removed. */
  multiplier: number;
  /** The volume that the level set promises, in mm³. */
  volume: number;
  /** What the casting rules put back of the step: a volume in mm³, and a place in it on the lattice. */
  putBack?: { volume: number; position: Vec3 };
  /** Whether the step has had to thin walls that were above the greatest. */
  isThick?: boolean;
}

export type Update = (
  problem: Problem,
  rules: DesignRules,
  design: MeshedDesign,
  speed: Speed,
  step: Step,
) => Proposal;

/** For a full step, in cells²: curvature flow of what is too sharp for the mesh. */
const ROUNDING = 0.2;
/** The farthest that a wall is pushed towards its limits in a full step, in cells. */
const WALL_PUSH = 0.2;
/** The share of that which is left in a step that yields. */
const YIELDING = 0.05;
/** A design is thick while the cores of its walls have over this share of its volume. */
const THICK = 0.002;
/** In cells. A longer move was the opening of a hole. */
const MOST_REPEATED = 0.5;
/** A step that the shape rule leaves this share above its volume has opened holes that the rule does not allow. */
const UNDONE = 0.01;
/** A level set within this share of its volume needs no second pass. */
const ON_VOLUME = 0.002;

export function workspace(problem: Problem, rules: DesignRules, levelSet: LevelSet): Workspace {
  const band = new Band(problem.pool, problem.scene, levelSet);
  const [domain, floor, ceiling] = [problem.scene.domain.distance, rules.floor, rules.ceiling].map((one) =>
    band.unpack(one),
  );
  return { band, domain, floor, ceiling, kept: rules.ceiling };
}

/** Makes a changed field a distance again, and makes it obey the rules. */
export function settle(space: Workspace, rules: DesignRules, field: Singles): void {
  space.band.redistance(field);
  space.band.run('clampBricks', { ...space, field });
  rules.shape?.enforce(space, field);
}

export function commit(
  { band, domain }: Workspace,
  rules: DesignRules,
  field: Singles,
  least = LEAST_MOVE,
): LevelSet {
  return symmetrized(band.commit(field, domain, least), rules.symmetries);
}

/**
 * Moves the surface outwards where the shape sensitivity is above the multiplier and inwards where it is below,
 * and opens holes by the topological gradient. The multiplier is sought at which the volume is the one asked for.
 */
export const moveBoundary: Update = (problem, rules, design, speed, step) =>
  problem.pool.heap.scope(() => {
    const space = { ...workspace(problem, rules, design.levelSet), isGentle: step.isGentle };
    const { band, domain } = space;
    const [field, moved] = [band.unpack(design.levelSet), band.unpack(design.levelSet)];

    // The level set's volume differs a little from the mesh's, so only its change is used.
    const cell = problem.lattice.size ** 3;
    const offset = design.volume / cell - band.volume(field, domain);

    const drift = step.momentum && step.before ? band.unpack(step.before) : null;
    if (drift) band.run('findDrift', { field, drift, share: step.momentum, most: MOST_REPEATED });

    const { smoothing, tension, filling, fillet, leastMove } = step;
    band.smooth(field, tension * step.reach, ROUNDING * step.reach, filling * step.reach, fillet);
    const push = WALL_PUSH * step.reach;
    const grid = allocateGrid(problem);
    const [, least] = problem.pool.overlap(
      () => depositOnGrid(grid, problem, design, speed, rules.symmetries, step.holes > 0),
      () => band.limitByDepth(field, domain, field, rules.minWall, step.yields ? YIELDING * push : push),
    );
    if (step.retreat) band.raiseTo(least, -step.retreat);
    if (rules.supportLayers) holdOnSupports(least, band.unpack(rules.supportLayers), domain);
    const thick = rules.maxWall ? thinning(space, field, rules.maxWall, push, step.thinned) : undefined;

    const magnitudes = speed.memory?.blend(grid, problem.pool.heap);
    const [energy, gradient] = band.spread(grid, smoothing);
    const magnitude = magnitudes ? band.spread(magnitudes, smoothing)[0] : energy;
    // Nothing has moved yet, so this is the design as it was before smoothing.
    if (step.holes > 0) rules.shape?.guideHoles?.(space, moved, gradient);

    const inputs = {
      ...space,
      field,
      energy,
      magnitude,
      gradient,
      drift,
      least,
      most: thick?.most ?? null,
      step: step.reach,
      out: moved,
    };
    const volumeAt = (multiplier: number, holes: number): number =>
      band.sum('moveBricks', { ...inputs, multiplier, threshold: holes * multiplier });
    const move = (holes: number): Moved => {
      let wanted = step.volume / cell - offset;
      if (step.price)
        wanted = Math.min(
          wanted,
          Math.max(step.price.volume / cell - offset, volumeAt(step.price.multiplier, holes)),
        );
      let [aim, multiplier, volume] = [wanted, 1, 0];
      for (let pass = 0; pass < (rules.shape ? 2 : 1); pass++) {
        multiplier = findMultiplier((multiplier) => volumeAt(multiplier, holes) / aim - 1, multiplier);
        settle(space, rules, moved);
        volume = band.volume(moved, domain);
        if (Math.abs(volume / wanted - 1) < ON_VOLUME) break;
        aim += wanted - volume;
      }
      return { multiplier, volume, excess: volume / wanted - 1 };
    };
    let { multiplier, volume, excess } = move(step.holes);
    // A cavity that is filled again would take the whole step, time after time. Without holes the surface must give.
    if (rules.shape && step.holes > 0 && excess > UNDONE) ({ multiplier, volume, excess } = move(0));
    const levelSet = commit(space, rules, moved, leastMove);
    const isThick = !!thick && thick.volume > THICK * volume;
    const proposal = { levelSet, multiplier, volume: (volume + offset) * cell, isThick };
    if (!rules.shape || excess < ON_VOLUME) return proposal;
    const settled = offHeap(moved);
    const putBack = {
      volume: (volume - volumeAt(multiplier, 0)) * cell,
      position: band.greatestGain(moved, settled, domain),
    };
    return { ...proposal, putBack };
  });

/** The outcome of a move: its multiplier, the level set's volume in cells³, and the share by which that is above the one wanted. */
interface Moved {
  multiplier: number;
  volume: number;
  excess: number;
}

/** Under a support's layer the level set ends well outside the domain, and stays there. */
function holdOnSupports(least: Float32Array, layers: Float32Array, domain: Float32Array): void {
  for (let s = 0; s < least.length; s++) if (layers[s] < 1 && domain[s] > 0.9) least[s] = 0;
}
