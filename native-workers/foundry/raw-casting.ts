/** The casting as it leaves the mould: the part with its stock, without its small holes, with draft and fillets on all. */
import { FILLET_PER_WALL, practiceOf } from '../../src-shared/foundry.ts';
import { AXES, boundsOf, dot, type Vec3 } from '../../src-shared/vector.ts';
import { drawOf } from '../casting/castability/castability.ts';
import type { CastingSkin } from '../casting/castability/skin.ts';
import { machinedOf } from '../casting/machined.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import { surfaceNets } from '../mesh/surface-nets.ts';
import type { Surface } from '../geometry/surface.ts';
import { concatenate, partsOf } from '../geometry/topology.ts';
import { axisAlong, toLattice } from '../levelset/lattice.ts';
import { sampleSolid } from '../levelset/sampling.ts';
import { treeOnLattice } from '../mesh/scene.ts';
import type { Problem } from '../problem/problem.ts';
import type { Lattice } from '../records.ts';
import { offHeap, type Singles } from '../runtime/heap.ts';
import { type Hole, holesOf } from './bores.ts';
import { Drafting, type MouldDraw, type Parting } from './drafting.ts';
import { FineBand, latticeRound } from './fine-band.ts';
import { stockOn } from './stock.ts';

export interface RawCasting {
  lattice: Lattice;
  /** The rest of the geometry is on that lattice. These are its samples, with x fastest. */
  samples: { values: Float32Array; counts: Vec3 };
  surface: Surface;
  holes: Hole[];
  /** Absent if the study has no draw. */
  parting?: Parting;
  /** In mm. */
  stock: number;
  fillet: number;
}

/** A fillet has so many cells in its radius, over which a triangle turns by 16°. The cell is at most that share of the run's. */
const [FILLET_CELLS, FINER] = [1.75, 0.6];
/** In degrees: the smoothing takes a little from the draft. */
const DRAFT_MARGIN = 0.5;
/** In the run's samples, as in its own rule. */
const PARTING_BLUR = 4;
/** Curvature flow in cells²: of the whole surface, and of what is left of sharp hollows, in each of so many rounds. */
const SMOOTHING = { amount: 0.04, filling: 0.6, rounds: 3 };

/** `skin` is that of the machined part. */
export function rawCasting(problem: Problem, skin: CastingSkin): RawCasting {
  const { pool, model } = problem;
  const { casting = {} } = model.study;
  const practice = practiceOf(model.material, casting.process);
  const { stock = practice.stock, minWall = 0 } = casting;
  const asked = casting.fillet ?? Math.max(practice.fillet, FILLET_PER_WALL * minWall);
  const slope = casting.draftAngle ? Math.sin(((casting.draftAngle + DRAFT_MARGIN) * Math.PI) / 180) : 0;
  const wanted = Math.min(asked / FILLET_CELLS, FINER * problem.lattice.size);
  const lattice = latticeRound(problem.lattice, skin, stock + asked + slope * depthOf(problem, skin), wanted);
  const { size } = lattice;
  const radius = Math.max(asked / size, FILLET_CELLS);
  const draw = mouldDraw(problem, skin, lattice, slope);

  return pool.heap.scope(() => {
    const band = new FineBand(pool, lattice.bricks);
    const field = band.unpack(
      sampleSolid(pool, treeOnLattice(lattice, skin.positions, skin.triangles), lattice.bricks),
    );
    const rules = {
      stock: stock / size,
      leastHole: practice.leastHole / size,
      draw: draw && AXES[draw.axis],
    };
    const holes = holesOf(band, lattice, field, machinedOf(model), rules);
    for (const { plug } of holes) band.addRod(field, plug, 1);
    const drafting = draw && new Drafting(pool, band, field, draw);
    for (const layer of stock ? stockOn(pool, lattice, skin, stock / size) : [])
      pool.heap.scope(() => band.run('clampBricks', { field, floor: null, ceiling: band.unpack(layer) }));
    band.redistance(field);
    // Draft leaves new hollows, and a fillet may lack draft.
    for (let round = 0; drafting && round < 2; round++) {
      if (round) band.roll(field, radius);
      drafting.apply(field);
    }
    for (const { core } of holes) if (core) band.addRod(field, core, -1);
    fair(band, field, radius);
    const samples = { values: band.inRows(field), counts: band.counts };
    const net = surfaceNets(samples.values, samples.counts);
    // Fillets may close the mouth of a pocket.
    const solids = partsOf(net).filter((shell) => enclosedVolume(shell) > 0);
    const surface = concatenate(solids);
    return {
      lattice,
      samples,
      surface: { ...surface, positions: surface.positions.map((x) => x / 2) },
      holes,
      parting: drafting && { ...drafting.parting, heights: offHeap(drafting.parting.heights) },
      stock,
      fillet: radius * size,
    };
  });
}

function fair(band: FineBand, field: Singles, radius: number): void {
  band.redistance(field);
  band.roll(field, radius);
  for (let round = 0; round < SMOOTHING.rounds; round++) {
    band.redistance(field);
    band.smooth(field, SMOOTHING.amount, 0, SMOOTHING.filling, FILLET_CELLS);
  }
}

/** In mm, along the draw. */
function depthOf({ model, lattice }: Problem, { positions }: CastingSkin): number {
  const direction = model.study.casting?.draw?.direction;
  const { min, max } = boundsOf(toLattice(lattice, positions));
  return direction
    ? lattice.size * (max[axisAlong(lattice, direction)] - min[axisAlong(lattice, direction)])
    : 0;
}

function mouldDraw(
  problem: Problem,
  skin: CastingSkin,
  lattice: Lattice,
  slope: number,
): MouldDraw | undefined {
  const given = problem.model.study.casting?.draw;
  if (!given) return undefined;
  const { direction, mould, parting } = drawOf(skin, given);
  const axis = axisAlong(lattice, direction);
  return {
    axis,
    sense: mould === 'single' ? Math.sign(dot(lattice.axes[axis], direction)) : 0,
    slope,
    plane: parting && toLattice(lattice, parting)[axis],
    smoothing: Math.round((PARTING_BLUR * problem.lattice.size) / lattice.size),
  };
}
