/** Casts a design: its castability, its solidification and the stress that is left in it. */
import { MISSING_THERMAL_DATA, resolveProcess } from '../../src-shared/casting.ts';
import type { CastReport, CastSurface, ResidualStressFigures } from '../../src-shared/casting-results.ts';
import type { Material, Thermal } from '../../src-shared/materials.ts';
import { length, pointAt, subtract } from '../../src-shared/vector.ts';
import { castabilityMaps, checkSkin } from '../casting/castability/castability.ts';
import { partingLine } from '../casting/castability/draft.ts';
import { type CastingSkin, castingSkin } from '../casting/castability/skin.ts';
import { freezeWithFeeders } from '../casting/feeding/feeders.ts';
import { type FeedingFigures, reportFeeding } from '../casting/feeding/feeding-report.ts';
import { eigenstrainOf, type ResidualStress, residualStress } from '../casting/residual-stress.ts';
import { lockTemperature, RESOLUTION } from '../casting/solidification/solidification.ts';
import { brittleStress, principalStress, vonMises } from '../fem/elasticity.ts';
import type { Model } from '../model/model.ts';
import { type AnalyzeOptions, meshChosenDesign } from '../problem/chosen-design.ts';
import { defectWarnings } from '../problem/defect-text.ts';
import { describePlace } from '../problem/describe.ts';
import type { MeshedDesign, Problem } from '../problem/problem.ts';
import { withPool } from '../runtime/pool.ts';
import { measureFidelity } from './fidelity.ts';
import { massOf, now, solvePart } from './solve.ts';

export type CastOptions = Omit<AnalyzeOptions, 'order'>;

export interface Cast {
  report: CastReport;
  surface: CastSurface;
}

type ThermalFigures = FeedingFigures &
  Pick<CastReport, 'freezeTime' | 'maxResidualStress' | 'solidification' | 'residualStress'>;

const WITHOUT_THERMAL_DATA: ThermalFigures = {
  freezeTime: null,
  hotSpots: null,
  feeders: [],
  suggestedFeeders: [],
  yield: null,
  maxResidualStress: null,
  solidification: null,
  residualStress: null,
};

/** Blocks its thread while it works, and starts and stops its own workers. */
export async function cast(model: Model, options: CastOptions = {}): Promise<Cast> {
  const started = now();
  const { study, material } = model;
  const isHeld =
    study.supports.length > 0 ||
    study.loadCases.some(({ supports, inertiaRelief }) => supports || inertiaRelief);
  const loaded = isHeld && study.loadCases.some(({ loads }) => loads.length);
  return withPool(options.threads, (pool) => {
    const { problem, design } = meshChosenDesign(
      pool,
      loaded ? model : restingInMould(model),
      { ...options, order: 1 },
      1,
    );
    const { mesh, volume } = design;
    const { origin, size } = problem.lattice;
    const skin = castingSkin(model, mesh);
    // A run's design is judged on the polished surface that is exported.
    const judged = options.design ? castingSkin(model, problem.curve(design, true).mesh) : skin;
    const castability = checkSkin(judged, study.casting);
    const thermal = material.thermal && simulate(problem, design, skin, material.thermal, loaded);
    castability.unmet.push(...(thermal?.unmet ?? []));
    const warnings = [
      ...model.warnings,
      ...problem.warnings,
      ...defectWarnings(problem.lattice, problem.defectsOf(design)),
      ...measureFidelity(problem, design.levelSet, design.skin).warnings,
    ];
    if (design.loose.length) warnings.push('Material that is not joined to any load is left out.');
    warnings.push(
      ...(thermal?.warnings ?? [
        `Solidification and residual stress are left out, as "${material.name}" ${MISSING_THERMAL_DATA}`,
      ]),
    );
    const surface: CastSurface = {
      origin,
      positions: Float32Array.from(skin.positions, (x, i) => x - origin[i % 3]),
      triangles: skin.triangles,
      partingLine: partingLine(skin, castability.draw, origin),
      ...castabilityMaps(skin, castability),
      ...(thermal && { thermal: thermal.maps }),
    };
    const report: CastReport = {
      undercutShare: castability.undercut.share,
      minWall: castability.walls.least.thickness,
      ...(thermal?.figures ?? WITHOUT_THERMAL_DATA),
      castability,
      volume,
      mass: massOf(problem, volume),
      mesh: { nodes: mesh.positions.length / 3, elements: mesh.elements.length / 4, size },
      seconds: now() - started,
      warnings,
    };
    return { report, surface };
  });
}

/** Only loaded pieces are meshed, so a part without loads or supports is held all round under its own weight. */
function restingInMould(model: Model): Model {
  const patch = 'the mould';
  const fed = model.patches.filter(({ name }) => model.study.casting?.feeders?.includes(name));
  const selectors = Object.fromEntries(fed.map(({ name }) => [name, model.study.patches[name]]));
  return {
    ...model,
    patches: [...fed, { name: patch, triangles: Uint32Array.from(model.domain.faceIds.keys()) }],
    study: {
      ...model.study,
      patches: { ...selectors, [patch]: { faces: [...new Set(model.domain.faceIds)], keep: 0 } },
      masses: undefined,
      goal: model.study.goal && { ...model.study.goal, displacements: undefined },
      supports: [{ patch, fix: 'xyz' }],
      loadCases: [{ name: 'weight', loads: [{ acceleration: [0, 0, -9.81] }] }],
    },
  };
}

const placeOfMost = (values: Float32Array | Float64Array, sign = 1): number => {
  let best = 0;
  for (let i = 1; i < values.length; i++) if (sign * values[i] > sign * values[best]) best = i;
  return best;
};
const most = (values: Float32Array | Float64Array, sign = 1): number => values[placeOfMost(values, sign)];

/** For each node, the stress that is held against the material's strength. */
function judgedStress({ brittle }: Material, stress: Float32Array): Float32Array {
  const measure = brittle ? brittleStress : vonMises;
  return new Float32Array(stress.length / 6).map((_, node) => measure(stress, 6 * node));
}

function simulate(
  problem: Problem,
  design: MeshedDesign,
  { nodes }: CastingSkin,
  thermal: Thermal,
  loaded: boolean,
): { figures: ThermalFigures; maps: CastSurface['thermal']; unmet: string[]; warnings: string[] } {
  const { positions, material } = design.mesh;
  const { casting } = problem.model.study;
  const process = resolveProcess(thermal, casting);
  const { pouringTemperature, mouldTemperature, heatTransfer } = process;
  const freezing = freezeWithFeeders(
    problem.pool,
    design.mesh,
    process,
    casting?.feeders ?? [],
    RESOLUTION.fine,
  );
  const { freezeTimes, steps, energyError } = freezing.fed;
  const niyama = freezing.fed.niyama();
  const feeding = reportFeeding(design.mesh, freezing);
  // As in a run, whose limits take it in.
  const residual = residualStress(problem, design, eigenstrainOf(freezing.bare, thermal));
  const { loadCases, combined } = loaded
    ? addToLoadCases(problem, design, residual)
    : { loadCases: [], combined: [] };
  const [peak, position] = [most(residual.vonMises), pointAt(positions, placeOfMost(residual.vonMises))];
  const figures: ThermalFigures = {
    freezeTime: most(freezeTimes),
    ...feeding.figures,
    maxResidualStress: peak,
    solidification: {
      process: process.process,
      pouringTemperature,
      mouldTemperature,
      heatTransfer,
      firstFreezeTime: most(freezeTimes, -1),
      niyama: { least: most(niyama, -1), position: pointAt(positions, placeOfMost(niyama, -1)) },
      steps,
      energyError,
    },
    residualStress: {
      position,
      maxPrincipal: most(residual.vonMises.map((_, node) => principalStress(residual.stress, 6 * node, 0))),
      minPrincipal: most(
        residual.vonMises.map((_, node) => principalStress(residual.stress, 6 * node, 1)),
        -1,
      ),
      maxDistortion: most(niyama.map((_, node) => length(pointAt(residual.displacement, node)))),
      lockTemperature: lockTemperature(thermal, process),
      measure: material.brittle ? 'principal' : 'vonMises',
      loadCases,
    },
  };
  const onSurface = (values: ArrayLike<number>): Float32Array =>
    Float32Array.from(nodes, (node) => values[node]);
  const outer = new Set(nodes);
  const inner = [...freezeTimes.keys()].filter((node) => !outer.has(node));
  const places = new Map([...nodes, ...inner].map((node, place) => [node, place]));
  const maps = {
    tetrahedra: Uint32Array.from(design.mesh.elements, (node) => places.get(node) as number),
    freezeTime: onSurface(freezeTimes),
    niyama: onSurface(niyama),
    residualStress: onSurface(residual.vonMises),
    distortion: Float32Array.from([...nodes].flatMap((node) => pointAt(residual.displacement, node))),
    combinedStress: combined.map(onSurface),
    interior: Float32Array.from(
      inner.flatMap((node) => [
        ...subtract(pointAt(positions, node), problem.lattice.origin),
        freezeTimes[node],
      ]),
    ),
  };
  const judged = judgedStress(material, residual.stress);
  const yields = `The residual stress at ${describePlace(pointAt(positions, placeOfMost(judged)))} is above the yield strength. The metal would yield or crack there, which this elastic model does not show.`;
  return {
    figures,
    maps,
    unmet: feeding.unmet,
    warnings: most(judged) > (material.yieldStrength ?? Infinity) ? [yields] : [],
  };
}

function addToLoadCases(
  problem: Problem,
  design: MeshedDesign,
  residual: ResidualStress,
): { loadCases: ResidualStressFigures['loadCases']; combined: Float32Array[] } {
  const { positions, material } = design.mesh;
  const measure = (stress: Float32Array): Float32Array => judgedStress(material, stress);
  const { cases } = solvePart(problem, design, { residual: 1e-6 });
  const combined = cases.map(({ stress }) => measure(stress.map((value, i) => value + residual.stress[i])));
  const loadCases = cases.map(({ name, stress }, c) => ({
    name,
    service: most(measure(stress)),
    combined: most(combined[c]),
    position: pointAt(positions, placeOfMost(combined[c])),
  }));
  return { loadCases, combined };
}
