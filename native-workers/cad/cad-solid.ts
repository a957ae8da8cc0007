/** A design as a STEP solid: a spline body that overshoots the design space, cut by the exact one. */
import type { CadBody, CadFigures, CadStage } from '../../src-shared/cad.ts';
import type { Vec3 } from '../../src-shared/vector.ts';
import { enclosedVolume, type Triangles } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { concatenate, labelCount, partsOf, soupOf, weld } from '../geometry/topology.ts';
import { surfaceNets } from '../mesh/surface-nets.ts';
import type { Model } from '../model/model.ts';
import type { Files } from '../model/shapes.ts';
import { describePlace } from '../problem/describe.ts';
import { brepText } from './brep-text.ts';
import { type Deviation, deviationOf, slenderQuery } from './deviation.ts';
import { type ExactShapes, exactShapes } from './exact-shapes.ts';
import { mend } from './mending.ts';
import { type Brep, OpenCascade } from './open-cascade.ts';
import { SmoothField } from './smooth-field.ts';
import { castSource, type Options, partSource, type Source } from './sources.ts';
import { type SplineBody, splineBody } from './spline-body.ts';
import { patchNames, withNames } from './step-names.ts';
import { castingWarnings, shapeWarnings } from './warnings.ts';

export interface CadSolid {
  step: string;
  figures: CadFigures;
  /** The design's surface, with the distance in mm from each vertex to the solid. */
  map: Triangles & { deviation: Float32Array };
  warnings: string[];
}

/** In the run's cells: what the fit aims at, and the sag of the triangles that the solid is checked on. */
const [TOLERANCE, SAG] = [0.05, 0.01];
/** A solid whose volume is off by this share is not the design. */
const WRONG_VOLUME = 0.04;
/** In cells: each try moves the surface outwards by so much, which gives other patches and other cuts. */
const OFFSETS = [0, 0.011, -0.013, 0.023];
/** In cells³: a smaller shell is a crumb or a bubble that no mesh has. */
const CRUMB = 1;
/** The most times that a try mends the places where faces fold. */
const MENDINGS = 4;

/** A try that gave no solid of the design. */
class Flaw extends Error {
  constructor(cause: string, position: Vec3) {
    super(`${cause} at ${describePlace(position)}`);
  }
}

interface Built {
  solid: Brep;
  facets: Surface;
  deviation: Deviation;
  volume: number;
  kinks: number[];
}

const shellsOf = ({ positions, triangles }: Triangles): Surface[] => partsOf(soupOf(positions, triangles));

function fit({ samples, size, cell, surface, place, outside }: Source, offset: number): SplineBody {
  const field = new SmoothField({ ...samples, values: samples.values.map((value) => value - offset) });
  for (let mended = 0; ; mended++) {
    const net = surfaceNets(field.samples.values.slice(), samples.counts);
    const shells = partsOf({ ...net, positions: net.positions.map((x) => x / 2) });
    const whole = concatenate(shells.filter((shell) => Math.abs(enclosedVolume(shell)) > CRUMB));
    const body = splineBody(field, whole, { tolerance: (TOLERANCE * cell) / size, outside });
    if (!body.folds.length) return body;
    if (mended === MENDINGS)
      throw new Flaw('a face folds over where the design all but touches itself,', place(body.folds[0]));
    mend(field, body.folds, slenderQuery(surface), place);
  }
}

function build(
  cad: OpenCascade,
  source: Source,
  exact: ExactShapes,
  offset: number,
  tell: (stage: CadStage) => void,
): Built {
  const { cell, surface, place } = source;
  tell('fitting');
  const { patches, kinks } = fit(source, offset);

  tell('cutting');
  let shape: Brep | undefined = cad.fromText(brepText(patches, place));
  if (exact.domain && exact.keep) shape = cad.combine('union', [shape, exact.keep]);
  if (exact.domain && shape) shape = cad.combine('intersection', [shape, exact.domain]);
  const pieces = shellsOf(surface).filter((shell) => enclosedVolume(shell) > 0).length;
  // The mesh leaves out loose pieces too.
  const solids = (shape ? cad.partsOf(shape, 'SOLID') : [])
    .map((solid) => ({ solid, volume: cad.volumeOf(solid) }))
    .sort((a, b) => b.volume - a.volume)
    .slice(0, pieces);
  if (!solids.length)
    throw new Flaw('the cut with the design space left nothing of the body', place(patches[0].net[0]));
  const solid = solids.length > 1 ? cad.compoundOf(solids.map((one) => one.solid)) : solids[0].solid;

  tell('checking');
  if (!cad.isValid(solid)) {
    const face = cad.partsOf(solid, 'FACE').find((one) => !cad.isValid(one));
    throw new Flaw(face ? 'a face is not valid' : 'the shell is not closed', cad.pointOn(face ?? solid));
  }
  const facets = weld(cad.tessellate(solid, SAG * cell));
  const deviation = deviationOf(surface, facets);
  const volume = solids.reduce((sum, one) => sum + one.volume, 0);
  const excess = volume / enclosedVolume(surface) - 1;
  if (Math.abs(excess) > WRONG_VOLUME)
    throw new Flaw(
      `its volume is off by ${(100 * excess).toFixed(1)}%, with the greatest deviation`,
      deviation.position,
    );
  if (labelCount(facets.faceIds) !== cad.partsOf(solid, 'FACE').length)
    throw new Flaw('a face cannot be triangulated, with the greatest deviation', deviation.position);
  return { solid, facets, deviation, volume, kinks };
}

function firstThatHolds(attempt: (offset: number) => Built): Built {
  for (let n = 0; ; n++) {
    try {
      return attempt(OFFSETS[n]);
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      if (n + 1 < OFFSETS.length) continue;
      throw new Error(
        `No valid solid was found in ${OFFSETS.length} tries: ${error.message}. Export another iteration, or run with a fillet or a smaller mesh size.`,
        { cause: error },
      );
    }
  }
}

/** Blocks its thread while it works, and starts and stops its own workers. */
export async function cadSolid(
  model: Model,
  files: Files,
  as: CadBody,
  options: Options = {},
  tell: (stage: CadStage) => void = () => undefined,
): Promise<CadSolid> {
  tell('preparing');
  const cad = await OpenCascade.load();
  const exact = as === 'part' ? exactShapes(cad, model, files) : {};
  const source = as === 'part' ? partSource(model, exact, options) : castSource(model, as, options);
  const built = firstThatHolds((offset) => build(cad, source, exact, offset, tell));
  const { solid, facets, deviation, volume } = built;
  const [faces, genus] = [cad.partsOf(solid, 'FACE'), cad.genusOf(solid)];
  const warnings = [...source.warnings, ...shapeWarnings(source, built, genus)];
  if (as === 'part') warnings.push(...castingWarnings(model, source.surface, facets));
  if (as === 'part' && !exact.domain)
    warnings.push(
      'The design space has no exact faces here, so the solid is a spline body alone, with rounded edges. Primitives and STEP solids give exact faces.',
    );

  tell('writing');
  const isExact = faces.map((face) => !cad.isFitted(face));
  // A sliver of a spline face beside an exact one is not on its patch.
  const names = (as === 'part' ? patchNames(model, facets, 4 * SAG * source.cell) : []).map((own, face) =>
    isExact[face] || !exact.domain ? own : [],
  );
  const kinks = built.kinks.toSorted((a, b) => a - b);
  return {
    step: withNames(cad.writeStep(solid), `${model.study.name}${as === 'part' ? '' : `, ${as}`}`, names),
    figures: {
      faces: faces.length,
      exactFaces: isExact.filter(Boolean).length,
      genus,
      volume,
      volumeError: volume / enclosedVolume(source.surface) - 1,
      deviation: deviation.greatest,
      deviationAt: deviation.position,
      deviation99: deviation.usual,
      kink95: kinks[Math.floor(0.95 * kinks.length)] ?? 0,
    },
    map: {
      positions: source.surface.positions,
      triangles: source.surface.triangles,
      deviation: deviation.map,
    },
    warnings,
  };
}
