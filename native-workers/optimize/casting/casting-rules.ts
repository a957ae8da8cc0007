/** The study's casting constraints as rules of the design update. */
import { studyError } from '../../../src-shared/errors.ts';
import { boundsOf, dot, normalize, type Vec3 } from '../../../src-shared/vector.ts';
import { axisAlong, toLattice } from '../../levelset/lattice.ts';
import { combine, type LevelSet, volumeOf } from '../../levelset/level-set.ts';
import { withImages } from '../../levelset/symmetry.ts';
import { keptRegion, layerUnder } from '../../problem/kept.ts';
import type { Problem } from '../../problem/problem.ts';
import type { DesignRules } from '../rules.ts';
import { commit, workspace } from '../update.ts';
import { withCorePrints } from './core-prints.ts';
import { drawFloor } from './draw-floor.ts';
import { DrawRule } from './draw-rule.ts';
import { withFillets } from './fillets.ts';
import { fillVoids } from './voids.ts';

/** The least `minWall` and `maxWall` that a mesh resolves, in cells. */
const LEAST_WALLS = { minWall: 1.5, maxWall: 3 };
/** Flat triangles on a curved wall lean either way, so the level set gets this many degrees more draft. */
const DRAFT_MARGIN = 1.5;
/** In cells. Draft tapers a rib, and the mesh would leave holes in a thinner one, which are undercuts. */
const DRAWN_WALL = 2;

/** A strut that is a wall wide in every direction may still be too lean for the ball that measures it. */
const WALL_MARGIN = 1.06;

/** In cells: with a fillet, cast faces lie this far inside the design space, so that no seam with its walls is left sharp. */
const INSET = 0.06;
/** In radii: a ball must pass through a wall, also where the draft has tapered it. */
const ROUNDED_WALL = 2.3;
/** In cells: how far the axis of a strut may be from every sample. A ball with less play would take the strut off. */
const OFF_SAMPLE = 0.36;
/** A mould is deep if the draft takes this share of the least wall from a rib of its full depth. */
const DEEP_TAPER = 0.8;
/** The share of a kept layer that the draft may take. */
const YIELDING = 0.1;
/** In cells: a loaded patch stays whole, so this much of its layer never gives way. */
const LOADED_LIP = 1;

export function castingRules(problem: Problem, rules: DesignRules): DesignRules {
  const { casting, optimizer } = problem.model.study;
  if (!casting) return rules;
  const { size, axes } = problem.lattice;
  for (const key of ['minWall', 'maxWall'] as const) {
    const wall = casting[key] ?? Infinity;
    if (wall < LEAST_WALLS[key] * size) {
      const fitting = +((0.99 * wall) / LEAST_WALLS[key]).toPrecision(2);
      throw studyError(
        ['casting', key],
        `a mesh of size ${+size.toPrecision(6)} mm cannot resolve a wall of ${+wall.toPrecision(6)} mm. Choose a size below ${fitting} mm.`,
      );
    }
  }
  if (optimizer?.method === 'removal') {
    throw studyError(
      ['optimizer', 'method'],
      'casting constraints must be able to add material, which "removal" cannot. Use "levelset".',
    );
  }
  const wall = (casting.minWall ?? 0) / size;
  const walls = {
    minWall: Math.max(rules.minWall, casting.draw ? DRAWN_WALL : 0, WALL_MARGIN * wall),
    maxWall: casting.maxWall && casting.maxWall / size,
  };
  const fillet = (casting.fillet ?? 0) / size;
  if (fillet) walls.minWall = Math.max(walls.minWall, ROUNDED_WALL * fillet);
  const rounding = Math.min(fillet, walls.minWall / 2 - OFF_SAMPLE);
  if (!casting.draw) {
    const floor = fillet ? drawFloor(problem, { axis: 0, sense: 0, slope: 0 }, INSET) : rules.floor;
    return {
      ...rules,
      ...walls,
      floor: withCorePrints(problem, floor, rules.symmetries),
      shape: withFillets({ enforce: fillVoids }, { outer: rounding, hollow: fillet, wall }),
    };
  }

  const { mould, parting } = casting.draw;
  const direction = normalize(casting.draw.direction);
  const axis = axisAlong(problem.lattice, direction);
  const sense = mould === 'single' ? Math.sign(dot(axes[axis], direction)) : 0;
  const slope = Math.sin((((casting.draftAngle ?? 0) + DRAFT_MARGIN) * Math.PI) / 180);
  // Without a draft angle the domain's own walls, which are exact, may stay upright.
  const floorAt = (plane?: number): LevelSet =>
    drawFloor(problem, { axis, sense, slope: casting.draftAngle ? slope : 0 }, fillet && INSET, plane);
  const plane = Array.isArray(parting) ? planeThrough(problem, parting, axis) : parting;
  const web = casting.throughHoles === false ? walls.minWall : undefined;
  const bodies = problem.scene.bodies.map(({ distance }) => distance);
  const rule = new DrawRule(problem.pool, problem.scene, { axis, sense, slope }, { plane, web, bodies });
  const placed = (floor: LevelSet): number =>
    problem.pool.heap.scope(() => rule.placePlane(workspace(problem, { ...rules, floor }, floor)));
  const floor = floorAt(plane === 'flat' ? placed(floorAt()) : plane);
  const drawn = { ...rules, ...walls, floor };
  const drawable = problem.pool.heap.scope(() => {
    const space = workspace(problem, drawn, floor);
    const field = space.band.unpack(floor);
    rule.cut(space, field);
    return commit(space, drawn, field, 0);
  });
  const kept = keptRegion(problem, (layer, patch) => {
    const cut = drafted(problem, layer, drawable);
    return problem.isLoaded(patch.name)
      ? combine(cut, layerUnder(problem, patch, LOADED_LIP), Math.min)
      : cut;
  });
  const ceiling = withImages(kept, rules.symmetries);
  // The wall limit holds a rib's mean thickness, so a deep one is cut off where it has tapered below that.
  const [low, high] = extentOf(problem, axis);
  const taper = (sense ? 2 : 1) * slope * (high - low);
  const outer = taper > DEEP_TAPER * walls.minWall ? walls.minWall / ROUNDED_WALL : rounding;
  return { ...drawn, ceiling, shape: withFillets(rule, { outer, hollow: fillet, wall }) };
}

/** Whether `casting.minWall` sets a run's `minWall`, in cells. If not, the mesh size does. */
export const isOwnWall = ({ model, lattice }: Problem, minWall: number): boolean =>
  WALL_MARGIN * ((model.study.casting?.minWall ?? 0) / lattice.size) >= 0.999 * minWall;

/** The ends of the design space along that axis of the lattice, in cells. */
function extentOf({ lattice, model }: Problem, axis: number): [number, number] {
  const { min, max } = boundsOf(toLattice(lattice, model.domain.positions));
  return [min[axis], max[axis]];
}

/** In cells along that axis of the lattice. */
function planeThrough(problem: Problem, point: Vec3, axis: number): number {
  const { lattice } = problem;
  const [low, high] = extentOf(problem, axis);
  const plane = toLattice(lattice, point)[axis];
  const beyond = lattice.size * Math.max(low - plane, plane - high);
  if (beyond > 1e-6 * lattice.size)
    throw studyError(
      ['casting', 'draw', 'parting'],
      `the plane passes ${+beyond.toPrecision(3)} mm outside the design space. Move it inside, or write "flat".`,
    );
  return plane;
}

/** A layer that lies against an upright wall gives way to the draft, if that takes little of it. */
function drafted({ scene }: Problem, layer: LevelSet, drawable: LevelSet): LevelSet {
  const cut = combine(layer, drawable, Math.max);
  const [whole, left] = [layer, cut].map((one) => volumeOf(combine(one, scene.domain.distance, Math.max)));
  return left > (1 - YIELDING) * whole ? cut : layer;
}
