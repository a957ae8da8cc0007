/** The thesis's own update: material is only ever removed, as balls where the topological gradient is lowest. */
import { brickIndex, interpolate } from '../levelset/level-set.ts';
import { imagesOf } from '../levelset/symmetry.ts';
import type { Scene } from '../mesh/scene.ts';
import { commit, settle, type Update, workspace } from './update.ts';
import type { Workspace } from './rules.ts';

/** In cells. The smallest ball that the mesh shows as a hole; at the surface a ball bites less deep. */
const BALL_RADIUS = 1.25;
const BITE = 0.5;
/** Curvature flow in cells², which stands for the thesis's erosion and dilation of features that are too fine. */
const REGULARIZATION = 0.25;

export const removeBalls: Update = (problem, rules, design, { topological: gradient }, step) =>
  problem.pool.heap.scope(() => {
    const space = workspace(problem, rules, design.levelSet);
    const { band, domain } = space;
    const [before, field] = [band.unpack(design.levelSet), band.unpack(design.levelSet)];
    const { positions: p, flags } = design.tets;
    const order = Array.from(gradient.keys())
      .filter((node) => interpolate(rules.ceiling, p[3 * node], p[3 * node + 1], p[3 * node + 2]) > 0)
      .sort((a, b) => gradient[a] - gradient[b]);
    const cell = problem.lattice.size ** 3;
    const start = band.volume(before, domain);
    const wanted = (design.volume - step.volume) / cell;
    let [aim, removed, multiplier] = [wanted, 0, 0];
    // Smoothing also takes material, so the number of balls is corrected for what it took.
    for (let pass = 0; pass < 4 && Math.abs(removed - wanted) > 0.05 * wanted; pass++) {
      field.set(before);
      for (let i = 0, taken = 0; i < order.length && taken < aim; i++) {
        const node = order[i];
        const centres = imagesOf(p.subarray(3 * node, 3 * node + 3), rules.symmetries).flatMap((image) => [
          ...image,
        ]);
        for (let c = 0; c < centres.length; c += 3) {
          taken += subtractBall(
            problem.scene,
            space,
            field,
            centres.slice(c, c + 3),
            flags[node] ? 2 * BITE : BALL_RADIUS,
          );
        }
        multiplier = gradient[node];
      }
      band.smooth(field, 0, REGULARIZATION * Math.min(1, (50 * wanted) / start));
      band.run('intersectBricks', { field, other: before, offset: 0, out: field });
      settle(space, rules, field);
      removed = start - band.volume(field, domain);
      aim *= Math.max(0.1, Math.min(4, wanted / Math.max(removed, 1e-9)));
    }
    return { levelSet: commit(space, rules, field), multiplier, volume: design.volume - removed * cell };
  });

/** Returns the volume that went, in cells³. */
function subtractBall(
  scene: Scene,
  { domain, ceiling }: Workspace,
  field: Float32Array,
  [x, y, z]: number[],
  radius: number,
): number {
  const share = (value: number): number => Math.max(0, Math.min(1, 0.5 - 2 * value));
  const reach = radius + 0.75;
  let removed = 0;
  for (let k = Math.ceil(2 * (z - reach)); k <= 2 * (z + reach); k++) {
    for (let j = Math.ceil(2 * (y - reach)); j <= 2 * (y + reach); j++) {
      for (let i = Math.ceil(2 * (x - reach)); i <= 2 * (x + reach); i++) {
        const s =
          512 * scene.blockOf[brickIndex(scene.bricks, i, j, k)] + (i & 7) + 8 * (j & 7) + 64 * (k & 7);
        if (s < 0) continue;
        const value = Math.min(
          ceiling[s],
          radius - Math.sqrt((i / 2 - x) ** 2 + (j / 2 - y) ** 2 + (k / 2 - z) ** 2),
        );
        if (value <= field[s]) continue;
        removed += share(Math.max(field[s], domain[s])) - share(Math.max(value, domain[s]));
        field[s] = value;
      }
    }
  }
  return removed / 8;
}
