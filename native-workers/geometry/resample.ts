import { add, boundsOf, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { fromManifold, loadManifold } from './boolean.ts';
import { diagonalOf, grow, surfaceArea } from './measure.ts';
import type { Surface } from './surface.ts';
import type { Soup } from './topology.ts';
import { queryOf } from './triangle-tree.ts';
import { windingField } from './winding.ts';

/** Cells to a block. One sample settles a block that is far from every triangle. */
const BLOCK = 3;

/**
 * The last resort for a soup that cannot be mended in place: the surface where its generalized winding number
 * is ±1/2, sampled on a grid. Edges come out rounded to about a cell.
 */
export async function resample(soup: Soup): Promise<{ surface: Surface; cell: number }> {
  const cell = Math.max(Math.sqrt(surfaceArea(soup) / 12_000), diagonalOf(soup.positions) / 250);
  // The odd margin keeps samples off the faces of the bounding box.
  const { min, max } = grow(boundsOf(soup.positions), 1.37 * cell);
  const query = queryOf(soup);
  const winding = windingField(query.tree);
  const excessAt = (point: Vec3): number => Math.abs(winding(point)) - 0.5;
  const blocks = new Map<number, number>();

  /** Positive inside. It is the distance near a triangle, and follows the winding number across a gap. */
  function depthAt(local: Vec3): number {
    const [i, j, k] = local.map((value) => Math.floor(value / (BLOCK * cell)));
    const key = (i * 1024 + j) * 1024 + k;
    let settled = blocks.get(key);
    if (settled === undefined) {
      const centre = add(min, [i, j, k].map((index) => (index + 0.5) * BLOCK * cell) as Vec3);
      query.closest(...centre, (BLOCK * 0.87 + 1) * cell);
      const excess = query.triangle < 0 ? excessAt(centre) : 0;
      blocks.set(key, (settled = Math.abs(excess) > 0.3 ? Math.sign(excess) : 0));
    }
    if (settled) return settled * cell;
    const point = add(min, local);
    const excess = excessAt(point);
    return Math.sign(excess) * Math.min(query.closest(...point, cell), 4 * cell * Math.abs(excess));
  }

  const solid = (await loadManifold()).Manifold.levelSet(
    depthAt,
    { min: [0, 0, 0], max: subtract(max, min) },
    cell,
  );
  const surface = fromManifold(solid);
  solid.delete();
  surface.positions.forEach((value, i) => (surface.positions[i] = value + min[i % 3]));
  return { surface, cell };
}
