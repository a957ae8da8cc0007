/** Choosing the mesh size, and estimating what a run will need before it starts. */
import { totalmem } from 'node:os';
import { studyError } from '../../src-shared/errors.ts';
import type { RunPlan } from '../../src-shared/results.ts';
import { volumeFractionOf } from '../../src-shared/study.ts';
import { boundsOf, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { smallestHoleRadius } from '../geometry/face-shapes.ts';
import { enclosedVolume, surfaceArea } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { BATCH } from '../linalg/conjugate-gradients.ts';
import type { Model } from '../model/model.ts';
import { HEAP_LIMIT_BYTES } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';

export interface PlanOptions {
  size?: number;
  task: 'run' | 'analyze';
  /** The highest order of elements that will be solved; 2 by default. */
  order?: 1 | 2;
  /** Whether the mesh will be coarsened for quadratic elements, so that only the linear ones need to fit. */
  coarsened?: boolean;
}

/** Without a size, the design space gets this many cells, or more if its holes or walls ask for it. */
const USUAL_CELLS = 27_000;
const MOST_DEFAULT_NODES = 90_000;
/** The least radius of a hole whose stress the mesh finds, in cells. */
const HOLE_CELLS = 1.5;
/** The list of bricks spans the bounding box. */
const MOST_BRICKS = 2 ** 25;

/** Of the heap, for each node of a linear mesh: its vectors for some load cases, and all of a quadratic solve. */
const vectorBytes = (cases: number): number => 150 * Math.min(cases, BATCH);
const quadraticBytes = (cases: number): number => 15_000 + 8 * vectorBytes(cases);

/** The process takes more than its heap. */
const [PROCESS_BYTES, OVERHEAD] = [250e6, 1.3];
const heapRoom = (): number =>
  Math.min(
    0.95 * HEAP_LIMIT_BYTES,
    (Math.min(totalmem(), process.constrainedMemory() || Infinity) - PROCESS_BYTES) / OVERHEAD,
  );

/** The most vertices of a mesh that can be solved on quadratic elements, beside what is on the heap. */
export const mostVertices = ({ heap }: Pool, cases: number): number =>
  Math.floor((heapRoom() - heap.top) / quadraticBytes(cases));

/** What a study needs at a mesh size `h`. */
export interface Budget {
  volume: number;
  area: number;
  solidNodes(h: number): number;
  finalNodes(h: number): number;
  memoryBytes(h: number): number;
  fits(h: number): boolean;
  /** The least size from `h` on that fits, to two digits. */
  fitting(h: number): number;
}

interface Measures {
  volume: number;
  area: number;
  extent: Vec3;
  /** The least radius of one. */
  hole: number;
}

const measured = new WeakMap<Surface, Measures>();

function measuresOf(domain: Surface): Measures {
  const known = measured.get(domain);
  if (known) return known;
  const { min, max } = boundsOf(domain.positions);
  const hole = smallestHoleRadius(domain) ?? Infinity;
  const measures = {
    volume: enclosedVolume(domain),
    area: surfaceArea(domain),
    extent: subtract(max, min),
    hole,
  };
  measured.set(domain, measures);
  return measures;
}

/** In mm: the cell that suits the design space and its casting limits, whatever the memory and `mesh.size`. */
export function partSize({ domain, study: { casting } }: Model): number {
  const { volume, area, hole } = measuresOf(domain);
  const walls = Math.min((casting?.minWall ?? Infinity) / 2.5, (casting?.maxWall ?? Infinity) / 4);
  // 2V/A is the thickness of a plate, which should be three cells.
  return Math.min(Math.cbrt(volume / USUAL_CELLS), hole / 2.5, walls, (2 * volume) / area / 3);
}

export function budgetOf({ domain, study }: Model, { task, order = 2, coarsened }: PlanOptions): Budget {
  const { volume, area, extent } = measuresOf(domain);
  const cases = study.loadCases.length;
  const goal = task === 'run' ? study.goal : undefined;
  // The volume of the lightest part is not known yet. Half of the design space has about the most nodes.
  const fraction = goal ? (volumeFractionOf(goal) ?? 0.5) : 1;

  // Counted on lattice meshes: a graded solid, and an optimized part, whose members are too thin to be graded.
  const solidNodes = (h: number): number =>
    Math.min((2 * volume) / h ** 3 + area / h ** 2, (0.1 * volume) / h ** 3 + (4.2 * area) / h ** 2);
  // A thin wall is mostly surface, and the rims of its cut-outs add a fifth to the nodes that are left of it.
  const finalNodes = (h: number): number =>
    fraction === 1
      ? solidNodes(h)
      : Math.max(
          Math.min((3 * fraction * volume) / h ** 3, 1.5 * solidNodes(h)),
          Math.min(1.2 * fraction, 1) * solidNodes(h),
        );
  const heapBytes = (h: number): number => {
    const linear = Math.max(solidNodes(h), finalNodes(h)) * (3200 + vectorBytes(cases));
    return order === 1 || coarsened ? linear : Math.max(linear, finalNodes(h) * quadraticBytes(cases));
  };
  const memoryBytes = (h: number): number => PROCESS_BYTES + OVERHEAD * heapBytes(h);
  const fits = (h: number): boolean =>
    heapBytes(h) < heapRoom() &&
    extent.reduce((bricks, side) => bricks * (side / (4 * h) + 7), 1) < MOST_BRICKS;

  const fitting = (h: number): number => (fits(h) ? roundUp(h) : fitting(1.02 * h));
  return { volume, area, solidNodes, finalNodes, memoryBytes, fits, fitting };
}

export function planMesh(model: Model, options: PlanOptions): RunPlan {
  const { size: given, task, order = 2 } = options;
  const { domain, study } = model;
  const cases = study.loadCases.length;
  const { solidNodes, finalNodes, memoryBytes, fits, fitting } = budgetOf(model, options);
  const { hole } = measuresOf(domain);
  let size = given ?? study.mesh?.size ?? 0;
  if (!size) {
    size = partSize(model);
    while (solidNodes(size) > MOST_DEFAULT_NODES || !fits(size)) size *= 1.02;
    size = roundUp(size);
  }
  if (!fits(size)) {
    const linearHint = order === 2 ? ', or leave out the quadratic analysis' : '';
    throw studyError(
      ['mesh', 'size'],
      `a mesh of size ${size} mm is too large for memory: it needs about ${(memoryBytes(size) / 1e9).toPrecision(2)} GB, ` +
        `and the solver can use 4 GB at most. Choose ${fitting(size)} mm or more${linearHint}.`,
    );
  }
  const warnings: string[] = [];
  // The advice is rounded down, so a size that would be advised is never warned of.
  if (hole < 0.999 * HOLE_CELLS * size) {
    warnings.push(
      `A hole of radius ${+hole.toPrecision(3)} mm is too small for the mesh size of ${size} mm, so the stress at it is too low. It needs ${roundDown((1.001 * hole) / HOLE_CELLS)} mm or less.`,
    );
  }
  const nodes = solidNodes(size);
  const work = 1 + 0.5 * (cases - 1);
  const quadraticSeconds = order === 2 ? 7e-5 * finalNodes(size) * work : 0;
  return {
    size,
    elements: Math.round(4.7 * nodes),
    unknowns: Math.round(3 * nodes * (task === 'analyze' && order === 2 ? 7.2 : 1)),
    memoryBytes: Math.round(memoryBytes(size)),
    seconds: 1 + quadraticSeconds + (task === 'run' ? 3e-4 : 2e-5) * nodes * work,
    warnings,
  };
}

function toTwoDigits(value: number, round: (units: number) => number): number {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 1);
  return +(round(value / unit) * unit).toPrecision(2);
}

const roundUp = (value: number): number => toTwoDigits(value, (units) => Math.ceil(units - 1e-9));
export const roundDown = (value: number): number => toTwoDigits(value, (units) => Math.floor(units + 1e-9));
