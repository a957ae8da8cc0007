import type { Band } from '../levelset/band.ts';
import { BAND, combine, type LevelSet, QUANTA } from '../levelset/level-set.ts';
import type { Symmetry } from '../levelset/symmetry.ts';
import type { Singles } from '../runtime/heap.ts';

/** The fields of one update, on the pool's heap. */
export interface Workspace {
  band: Band;
  domain: Singles;
  floor: Singles;
  ceiling: Singles;
  /** What `ceiling` was unpacked from. */
  kept: LevelSet;
  /** Whether the rules are to take off nothing that is thin, as after steps that have cut a member. */
  isGentle?: boolean;
}

/** A condition on the shape that the update meets by changing the level set. */
export interface ShapeRule {
  /** Whether it takes off what is thin, unless the workspace is gentle. */
  trims?: boolean;
  /** Changes the topological gradient so that the holes it opens obey the rule. */
  guideHoles?(space: Workspace, field: Singles, gradient: Singles): void;
  /** With `first`, the field may be far from obeying the rule. */
  enforce(space: Workspace, field: Singles, first?: boolean): void;
}

/** What every design of a run obeys. */
export interface DesignRules {
  /** The level set is never below this: the part stays in the domain. */
  floor: LevelSet;
  /** Nor above this: what is kept. */
  ceiling: LevelSet;
  /** Where the part may shrink along the domain's wall, but not lift off it. */
  supportLayers?: LevelSet;
  symmetries: Symmetry[];
  /** In cells. */
  minWall: number;
  maxWall?: number;
  shape?: ShapeRule;
}

/** A thinner wall has stretches without an inner node, which the mesh leaves out. */
export const RESOLVED_WALL = 1.2;
/** The mesh leaves no pinhole in a wall of this many cells, whichever way it lies. */
export const TIGHT_WALL = 1.4;
/** A brick is stored again only once its surface has moved by this many cells. Otherwise no mesh could be reused. */
export const LEAST_MOVE = 0.02;

/** In `stressedCell`s: the least wall under a stress limit. The rims of a thinner one are faceted, and show false peaks. */
export const STRESSED_WALL = 2;

/**
 * Where the part lies against the domain's wall, the level set stands this many cells beyond it, so that the exact
 * wall shows and not its samples.
 */
export const OVERHANG = 0.5;

export const overhangingFloor = (domain: LevelSet): LevelSet =>
  combine(domain, domain, (wall) => (Math.abs(wall) < BAND ? wall - OVERHANG * QUANTA : wall));

/** A shape cut by the domain, standing on the floor wherever it reaches the domain's wall. */
export function onFloor(shape: LevelSet, domain: LevelSet, floor: LevelSet): LevelSet {
  return combine(
    combine(shape, domain, (own, wall) => (own - wall < 0.05 * QUANTA ? -BAND : own)),
    floor,
    Math.max,
  );
}
