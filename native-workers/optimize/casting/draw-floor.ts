import { add, AXES, scale, type Vec3 } from '../../../src-shared/vector.ts';
import { machinedTriangles } from '../../casting/machined.ts';
import { centroidOf, cornersOf } from '../../geometry/measure.ts';
import { TreeQuery } from '../../geometry/triangle-tree.ts';
import {
  BAND_CELLS,
  BRICK_CELLS,
  BRICK_SAMPLES,
  brickCoordinates,
  brickOf,
  buildLevelSet,
  type LevelSet,
  QUANTA,
  simplify,
} from '../../levelset/level-set.ts';
import { toLattice } from '../../levelset/lattice.ts';
import { treeOnLattice } from '../../mesh/scene.ts';
import type { Problem } from '../../problem/problem.ts';
import { OVERHANG } from '../rules.ts';
import type { LatticeDraw } from './draw-lines.ts';

/** The sines between which a wall slopes: it is neither along the draw nor square to it. */
const [UPRIGHT, SQUARE] = [0.01, 0.9];

/**
 * The lowest that the level set of a moulded part may be. It stops at walls of the domain that have too little
 * draft, or that face another or a flat parting `plane` along the draw. It overhangs the other walls as usual, and passes
 * freely through exempt faces, so that a bore is no undercut.
 * With an `inset` it stays so many cells inside every cast wall, whose edges can then be rounded.
 */
export function drawFloor(
  { model, lattice, scene }: Problem,
  { axis, sense, slope }: LatticeDraw,
  inset = 0,
  plane?: number,
): LevelSet {
  const { domain } = model;
  const all = new TreeQuery(scene.domain.tree);
  const exempt = machinedTriangles(model);
  const positions = toLattice(lattice, domain.positions);
  /** Whether the design space lies beyond a triangle, going along the axis one `way` from just outside it. */
  const meets = (t: number, normal: Vec3, way: number): boolean => {
    const from = add(
      centroidOf(cornersOf({ positions, triangles: domain.triangles }, t)),
      scale(normal, 0.01),
    );
    return all.cast(...from, ...scale(AXES[axis], way * BRICK_CELLS * lattice.bricks[axis])) <= 1;
  };
  // An overhang would hide the undercut at the sloping rim of a pocket.
  const isShaded = (t: number, normal: Vec3): boolean => {
    if (Math.abs(normal[axis]) < UPRIGHT || Math.abs(normal[axis]) > SQUARE) return false;
    const way = Math.sign(normal[axis]);
    const corners = cornersOf({ positions, triangles: domain.triangles }, t);
    if (plane !== undefined && corners.some((corner) => way * (plane - corner[axis]) > 1)) return true;
    return meets(t, normal, way);
  };
  // Draft on a step would cut a slot through all that stands on it.
  const isUnderside = (t: number, normal: Vec3): boolean =>
    sense * normal[axis] < -0.1 || (!!sense && meets(t, normal, sense) && !meets(t, normal, -sense));
  const walls: [number[], number[]] = [[], []];
  exempt.forEach((isExempt, t) => {
    const normal = all.normal(t);
    // The underside is the parting face of a single mould.
    if (isUnderside(t, normal)) exempt[t] = 1;
    else if (!isExempt) {
      const stops = Math.abs(normal[axis]) < slope || (!inset && isShaded(t, normal));
      walls[+stops].push(...domain.triangles.subarray(3 * t, 3 * t + 3));
    }
  });
  const [drafted, steep] = walls.map(
    (triangles) => new TreeQuery(treeOnLattice(lattice, domain.positions, triangles)),
  );

  return buildLevelSet(lattice.bricks, (index) => {
    const distances = brickOf(scene.domain.distance, index);
    if (typeof distances === 'number') return distances;
    const [x0, y0, z0] = brickCoordinates(lattice.bricks, index).map((brick) => BRICK_CELLS * brick);
    const samples = new Int16Array(BRICK_SAMPLES);
    for (let s = 0; s < BRICK_SAMPLES; s++) {
      const x = x0 + (s & 7) / 2,
        y = y0 + ((s >> 3) & 7) / 2,
        z = z0 + (s >> 6) / 2;
      const wall = distances[s] / QUANTA;
      const height = (query: TreeQuery): number => {
        const distance = query.closest(x, y, z, BAND_CELLS + Math.max(0, wall));
        if (query.triangle < 0 || wall < 0) return -distance;
        const normal = query.normal();
        return (
          (x - query.point[0]) * normal[0] +
          (y - query.point[1]) * normal[1] +
          (z - query.point[2]) * normal[2]
        );
      };
      let value = wall;
      if (wall >= BAND_CELLS) all.closest(x, y, z);
      if (Math.abs(wall) < BAND_CELLS || (wall > 0 && exempt[all.triangle]))
        value = Math.max(height(drafted) - (inset ? 0 : OVERHANG), height(steep)) + inset;
      samples[s] = Math.round(QUANTA * Math.max(-BAND_CELLS, Math.min(BAND_CELLS, value)));
    }
    return simplify(samples);
  });
}
