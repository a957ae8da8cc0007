/** A cavity of the design space is formed by a core, which needs a way out through the casting. */
import { pointAt, type Vec3 } from '../../../src-shared/vector.ts';
import { machinedTriangles } from '../../casting/machined.ts';
import { enclosedVolume } from '../../geometry/measure.ts';
import { membersOf, regionsOf, subsetOf, twinsOf } from '../../geometry/topology.ts';
import { buildTriangleTree, TreeQuery } from '../../geometry/triangle-tree.ts';
import { toLattice } from '../../levelset/lattice.ts';
import { combine, type LevelSet } from '../../levelset/level-set.ts';
import { sampleLayer } from '../../levelset/sampling.ts';
import { type Symmetry, withImages } from '../../levelset/symmetry.ts';
import { treeOnLattice } from '../../mesh/scene.ts';
import { describeLength, describePoint } from '../../problem/describe.ts';
import type { Problem } from '../../problem/problem.ts';

/** A print's radius: this share of that of a ball as large as its cavity, and at least so many cells. */
const PRINT = { share: 0.5, least: 1 };

/** The `floor` with a channel from each closed cavity to the nearest cast face outside. Each gets a warning. */
export function withCorePrints(problem: Problem, floor: LevelSet, symmetries: Symmetry[]): LevelSet {
  const { model, lattice, pool } = problem;
  const { domain } = model;
  const shells = membersOf(regionsOf(twinsOf(domain.triangles))).map((members) => {
    const surface = subsetOf(domain, members);
    return { members, surface, volume: enclosedVolume(surface) };
  });
  const cavities = shells.filter(({ volume }) => volume < 0);
  if (!cavities.length) return floor;
  const machined = machinedTriangles(model);
  const outer = shells.flatMap(({ members, volume }) => (volume < 0 ? [] : members));
  const cast = outer.filter((t) => !machined[t]);
  const walls = subsetOf(domain, cast.length ? cast : outer);
  const outside = new TreeQuery(treeOnLattice(lattice, walls.positions, walls.triangles));
  return cavities.reduce((open, { surface, volume }) => {
    const [from, to] = shortestWay(toLattice(lattice, surface.positions), outside);
    const radius = Math.max(
      PRINT.least,
      (PRINT.share * Math.cbrt((-0.75 * volume) / Math.PI)) / lattice.size,
    );
    problem.warnings.push(
      `The design space encloses a cavity. For its core, a channel of ${describeLength(problem, 2 * radius)} ` +
        `is kept open from ${describePoint(problem, from)} to ${describePoint(problem, to)}. To choose another, draw it into "avoid".`,
    );
    const axis = buildTriangleTree([...from, ...to], [0, 1, 1]);
    const channel = withImages(sampleLayer(pool, axis, lattice.bricks, radius, radius), symmetries);
    return combine(open, channel, (least, inside) => Math.max(least, -inside));
  }, floor);
}

function shortestWay(points: Float64Array, walls: TreeQuery): [Vec3, Vec3] {
  let [least, from] = [Infinity, pointAt(points, 0)];
  for (let v = 0; v < points.length / 3; v++) {
    const distance = walls.closest(...pointAt(points, v));
    if (distance < least) [least, from] = [distance, pointAt(points, v)];
  }
  walls.closest(...from);
  return [from, pointAt(walls.point, 0)];
}
