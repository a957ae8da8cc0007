/** Where the stress is so low that no detail of the surface could raise it to the peak. */
import type { AnalysisReport } from '../../src-shared/results.ts';
import { pointAt, type Vec3 } from '../../src-shared/vector.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import { toWorld } from '../levelset/lattice.ts';
import type { Defect } from '../mesh/audit/defects.ts';
import type { Problem } from '../problem/problem.ts';
import type { Refinement } from './refinement.ts';

/** A groove as deep as it is wide, with a round root, raises the stress by less than this. */
const CONCENTRATION = 4;
/** In cells: the stress is taken from this far round a place. */
const SURROUNDINGS = 2;

/** Of the mesh from the CAD surface, on the lattice. */
export interface Deviation {
  distance: number;
  point: Vec3;
}

/** For a place on the lattice that is `reach` cells in radius. */
export type IsIdle = (point: Vec3, reach?: number) => boolean;

export function idlePlaces({ part: { skin }, solved, peaks }: Refinement): IsIdle {
  let busy: TreeQuery | undefined;
  const isBusy = (node: number): boolean =>
    solved.cases.some(({ vonMises }, c) => CONCENTRATION * vonMises[node] > peaks[c].value);
  const findBusy = (): TreeQuery => {
    const triangles: number[] = [];
    for (let first = 0; first < skin.boundary.length; first += skin.width) {
      const nodes = skin.boundary.subarray(first, first + skin.width);
      if (nodes.some(isBusy)) triangles.push(...nodes.subarray(0, 3));
    }
    return new TreeQuery(buildTriangleTree(skin.positions, triangles));
  };
  return (point, reach = 0) =>
    (busy ??= findBusy()).closest(...point, reach + SURROUNDINGS) >= reach + SURROUNDINGS;
}

/** Lists the `defects` and the `deviation` that lie in idle places by the largest of them. */
export function leftOut(
  { lattice }: Problem,
  defects: Defect[],
  deviation?: Deviation,
): Pick<AnalysisReport['mesh'], 'leftOut'> {
  const places = defects
    .map(({ width, position }) => ({ distance: width, point: position }))
    .concat(deviation ?? []);
  if (!places.length) return {};
  const { distance, point } = places.reduce((one, other) => (other.distance > one.distance ? other : one));
  const position = pointAt(toWorld(lattice, Float64Array.from(point)), 0);
  return { leftOut: { places: Math.max(1, defects.length), size: distance * lattice.size, position } };
}
