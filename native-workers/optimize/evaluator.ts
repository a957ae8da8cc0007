import { guidingCases, now, solvePart } from '../analysis/solve.ts';
import { castingEigenstrain, residualStress } from '../casting/residual-stress.ts';
import type { LevelSet } from '../levelset/level-set.ts';
import type { Tolerance } from '../linalg/conjugate-gradients.ts';
import type { Problem } from '../problem/problem.ts';
import type { Evaluation } from '../responses/response.ts';
import { Arena } from '../runtime/arena.ts';
import { followModes, listModes } from './followed-modes.ts';
import { carryOver, nearbyVertices } from './warm-start.ts';

/** What an analysis takes over from the one before. Given the same, it gives the same bits. */
export interface Inherited {
  /** The solver's guess for each load case that is solved, in turn. */
  guesses?: Float32Array;
  eigenstrain?: Float32Array;
  /** The eigensolver's guesses, in turn. */
  modes?: Float32Array;
}

export interface Iterate extends Evaluation {
  inherited: Inherited;
  meshSeconds: number;
  /** Holds the arrays of `solved`. */
  arena: Arena;
}

type Meshed = Pick<Iterate, 'design' | 'meshSeconds'>;

/** The casting is simulated for one iteration in this many, as its heat changes slowly with the design. */
const CASTING_PERIOD = 3;

/** Meshes and analyses one design after another, each solve starting from the displacements of an earlier one. */
export class Evaluator {
  private readonly problem: Problem;
  private readonly tolerance: () => Tolerance;
  private readonly arenas = [new Arena(), new Arena()];

  constructor(problem: Problem, tolerance: () => Tolerance) {
    this.problem = problem;
    this.tolerance = tolerance;
  }

  /** Of the designs before, only the `current` one stays valid. */
  mesh(levelSet: LevelSet, current?: Iterate): Meshed {
    const started = now();
    const design = this.problem.mesh(levelSet, current?.design);
    return { design, meshSeconds: now() - started };
  }

  /** Analyses the design of that iteration. Of the analyses before, only the `earlier` one stays valid. */
  follow(meshed: Meshed, earlier: Iterate, iteration: number): Iterate {
    const { problem } = this;
    const arena = this.arenas[+(earlier.arena === this.arenas[0])];
    return this.solve(meshed, arena, () => {
      const sources = nearbyVertices(problem, earlier.design.tets, meshed.design.tets);
      const [from, to] = [earlier.design.mesh.positions, meshed.design.mesh.positions];
      const old = iteration % CASTING_PERIOD ? earlier.residual?.eigenstrain : undefined;
      return {
        guesses: carryOver(problem.pool, guidingCases(problem, earlier.solved), from, to, sources),
        modes:
          earlier.modal &&
          carryOver(problem.pool, listModes(earlier.modal, from.length / 3), from, to, sources),
        eigenstrain: old && Float32Array.from(sources, (source) => old[Math.max(0, source)]),
      };
    });
  }

  /** Ends all designs and analyses before. */
  start(levelSet: LevelSet, inherited: Inherited = {}): Iterate {
    return this.solve(this.mesh(levelSet), this.arenas[0], () => inherited);
  }

  private solve(meshed: Meshed, arena: Arena, inherit: () => Inherited): Iterate {
    const [problem, tolerance] = [this.problem, this.tolerance()];
    const { design } = meshed;
    const size = design.mesh.positions.length;
    let inherited: Inherited = {};
    const guess = (): Float32Array[] | undefined => {
      const { guesses } = (inherited = inherit());
      return guesses && problem.solvedCases.map((_, c) => guesses.subarray(c * size, (c + 1) * size));
    };
    const solved = solvePart(problem, design, tolerance, guess, arena.clear());
    const iterate = {
      ...meshed,
      solved,
      arena,
      modal: followModes(problem, design, solved, inherited.modes),
    };
    if (!problem.model.study.casting?.residualStress) return { ...iterate, inherited };
    const { eigenstrain = new Float32Array(castingEigenstrain(problem, design)) } = inherited;
    const residual = residualStress(problem, design, new Float64Array(eigenstrain), tolerance);
    return { ...iterate, residual, inherited: { ...inherited, eigenstrain } };
  }
}
