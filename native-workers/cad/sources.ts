/** What a CAD solid is made from: a design, or the raw casting of one. */
import { pointAt, scale, type Vec3 } from '../../src-shared/vector.ts';
import { flatBoundary } from '../formats/boundary.ts';
import { latticeRound } from '../foundry/fine-band.ts';
import { castOf } from '../foundry/hand-over.ts';
import type { Triangles } from '../geometry/measure.ts';
import { toWorld } from '../levelset/lattice.ts';
import { BAND, combine, interpolate, type LevelSet, QUANTA, sampleAt } from '../levelset/level-set.ts';
import { sampleSolid } from '../levelset/sampling.ts';
import { treeOnLattice } from '../mesh/scene.ts';
import type { Model } from '../model/model.ts';
import { type AnalyzeOptions, meshChosenDesign } from '../problem/chosen-design.ts';
import type { Lattice } from '../records.ts';
import { withPool } from '../runtime/pool.ts';
import type { ExactShapes } from './exact-shapes.ts';
import type { Samples } from './smooth-field.ts';

export type Options = Omit<AnalyzeOptions, 'order'>;

export interface Source {
  samples: Samples;
  /** From the samples' cells to mm, and the size of those cells. */
  place(point: Vec3): Vec3;
  size: number;
  /** In those cells: how far a point lies outside the solid that the body is cut by. */
  outside(point: Vec3): number;
  /** The surface that the solid stands for, and the run's cell. Both are in mm. */
  surface: Triangles;
  cell: number;
  warnings: string[];
}

/** The share of the run's cell that a part is sampled at if its edges must be rounded. */
const FINER = 0.45;

function inRows(levelSet: LevelSet): Samples {
  const counts = scale(levelSet.bricks, 8);
  const values = new Float32Array(counts[0] * counts[1] * counts[2]);
  for (let k = 0, at = 0; k < counts[2]; k++)
    for (let j = 0; j < counts[1]; j++)
      for (let i = 0; i < counts[0]; i++) values[at++] = sampleAt(levelSet, i, j, k) / QUANTA;
  return { values, counts };
}

/** The fair surface, which overhangs the design space. If that has no exact solid, the part's own surface. */
export function partSource(model: Model, exact: ExactShapes, options: Options): Source {
  return withPool(options.threads, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { ...options, order: 1 }, 1);
    const surface = flatBoundary(problem.curve(design, true).mesh);
    const on = (lattice: Lattice, levelSet: LevelSet, outside: Source['outside']): Source => ({
      samples: inRows(levelSet),
      place: (point) => pointAt(toWorld(lattice, point), 0),
      size: lattice.size,
      outside,
      surface,
      cell: problem.lattice.size,
      warnings: [],
    });
    if (!exact.domain) {
      const lattice = latticeRound(problem.lattice, surface, 0, FINER * problem.lattice.size);
      const tree = treeOnLattice(lattice, surface.positions, surface.triangles);
      return on(lattice, sampleSolid(pool, tree, lattice.bricks), () => -1);
    }
    const { domain, bodies } = problem.scene;
    // A start shape is the first of the bodies, and the others are kept.
    const inexact = exact.keep ? bodies.slice(0, +!!(model.start && !options.design)) : bodies;
    const whole = inexact.reduce(
      (all, body) => combine(all, body.distance, Math.min),
      problem.fairSurfaceOf(design, false).levelSet,
    );
    // Beyond half the band outside the design space there is only air.
    const cut = combine(whole, domain.distance, (own, wall) => Math.max(own, 2 * wall - BAND));
    return on(problem.lattice, cut, (point) => interpolate(domain.distance, ...point));
  });
}

/** All of it is cast, so it has no exact face. */
export function castSource(model: Model, as: 'casting' | 'pattern', options: Options): Source {
  const { raw, place, cell, warnings } = castOf(model, options);
  return {
    samples: raw.samples,
    place: (point) => pointAt(place(as, Float64Array.from(point)), 0),
    size: raw.lattice.size,
    outside: () => -1,
    surface: { positions: place(as, raw.surface.positions), triangles: raw.surface.triangles },
    cell,
    warnings,
  };
}
