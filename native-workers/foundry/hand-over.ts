/** What a foundry gets of a design: the raw casting, the pattern, or the mould with its cores. */
import { studyError } from '../../src-shared/errors.ts';
import { type BodyKind, type FoundryFigures, type HandOver, practiceOf } from '../../src-shared/foundry.ts';
import { boundsOf, dot, normalize, type Vec3 } from '../../src-shared/vector.ts';
import { massOf } from '../analysis/solve.ts';
import { checkSkin } from '../casting/castability/castability.ts';
import { castingSkin } from '../casting/castability/skin.ts';
import { between, diagonalOf, enclosedVolume } from '../geometry/measure.ts';
import type { Triangles } from '../geometry/mirror-half.ts';
import type { Surface } from '../geometry/surface.ts';
import { toWorld } from '../levelset/lattice.ts';
import type { Model } from '../model/model.ts';
import { type AnalyzeOptions, meshChosenDesign } from '../problem/chosen-design.ts';
import { withPool } from '../runtime/pool.ts';
import { mouldOf } from './mould.ts';
import { type RawCasting, rawCasting } from './raw-casting.ts';

/** In CAD coordinates. */
export interface Body extends Triangles {
  kind: BodyKind;
  /** Its kind, and a core's number. */
  name: string;
}

export interface HandedOver {
  /** A mould comes with its pattern, which is last. */
  bodies: Body[];
  figures: FoundryFigures;
  /** A unit vector, if the study has a draw. The upper half leaves along it. */
  draw?: Vec3;
  warnings: string[];
}

/** The sand round the pattern is this share of its diagonal thick, and at least so many mm. */
const SAND = { share: 0.08, least: 15 };

interface Cast {
  raw: RawCasting;
  /** From the casting's lattice to CAD coordinates. All but the casting itself are larger by the shrinkage. */
  place(kind: BodyKind, positions: Float64Array): Float64Array;
  /** The run's, in mm. */
  cell: number;
  figures: FoundryFigures;
  warnings: string[];
}

/** Blocks its thread while it works, and starts and stops its own workers. */
export function castOf(model: Model, options: Omit<AnalyzeOptions, 'order'>): Cast {
  const { casting = {} } = model.study;
  const { raw, mass, cell, unmet } = withPool(options.threads, (pool) => {
    const { problem, design } = meshChosenDesign(pool, model, { ...options, order: 1 }, 1);
    const skin = castingSkin(model, problem.curve(design, true).mesh);
    const { unmet } = checkSkin(skin, casting.draw && { draw: casting.draw });
    return { raw: rawCasting(problem, skin), mass: massOf(problem, 1), cell: problem.lattice.size, unmet };
  });
  const { lattice, surface, holes, stock, fillet } = raw;
  const { shrinkage = practiceOf(model.material, casting.process).shrinkage } = casting;
  const { min, max } = boundsOf(surface.positions);
  const centre = between(min, max, 0.5);
  const place = (kind: BodyKind, positions: Float64Array): Float64Array => {
    const factor = kind === 'casting' ? 1 : 1 + shrinkage;
    return toWorld(
      lattice,
      positions.map((x, i) => centre[i % 3] + factor * (x - centre[i % 3])),
    );
  };
  const namesOf = (isCored: boolean): string[] => [
    ...new Set(holes.filter(({ core }) => !!core === isCored).map(({ name }) => name)),
  ];
  const volume = enclosedVolume(surface) * lattice.size ** 3;
  const figures = {
    stock,
    fillet,
    shrinkage,
    volume,
    mass: mass * volume,
    drilled: namesOf(false),
    cored: namesOf(true),
  };
  const warnings = unmet.map(
    (cause) => `${cause} The casting is filled there, so it is not the part that was analysed.`,
  );
  if (casting.fillet && fillet > 1.01 * casting.fillet)
    warnings.push(
      `The casting's fillets are ${+fillet.toPrecision(2)} mm, as smaller ones cannot be followed on a part of this size.`,
    );
  return { raw, place, cell, figures, warnings };
}

export async function handOver(
  model: Model,
  as: Exclude<HandOver, 'part'>,
  options: Omit<AnalyzeOptions, 'order'> = {},
): Promise<HandedOver> {
  const { casting = {} } = model.study;
  if (as === 'mould' && !casting.draw)
    throw studyError(
      ['casting', 'draw'],
      'a mould parts across a direction, and the study has none. Add "draw".',
    );
  const { raw, figures, warnings, ...cast } = castOf(model, options);
  const { lattice, surface, holes, parting } = raw;
  const place = (kind: BodyKind, { positions, triangles }: Surface, name: string = kind): Body => ({
    kind,
    name,
    positions: cast.place(kind, positions),
    triangles: Int32Array.from(triangles),
  });
  const draw = casting.draw && normalize(casting.draw.direction);
  if (as !== 'mould' || !parting || !draw)
    return { bodies: [place(as === 'casting' ? as : 'pattern', surface)], figures, draw, warnings };

  const wall = Math.max(SAND.share * diagonalOf(surface.positions), SAND.least / lattice.size);
  const { halves, cores } = await mouldOf(
    surface,
    holes.flatMap(({ core }) => core ?? []),
    parting,
    wall,
  );
  const [upper, lower] = dot(lattice.axes[parting.axis], draw) > 0 ? halves : halves.toReversed();
  const bodies = [
    place('upper', upper),
    place('lower', lower),
    ...cores.map((core, n) => place('core', core, `core-${n + 1}`)),
    place('pattern', surface),
  ];
  return { bodies, figures, draw, warnings };
}
