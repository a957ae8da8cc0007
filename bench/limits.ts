/** The lightest parts at three mesh sizes, and CalculiX's stresses on a finer mesh than they were verified on. */
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { vonMises } from '../native-workers/fem/elasticity.ts';
import { buildTriangleTree, TreeQuery } from '../native-workers/geometry/triangle-tree.ts';
import type { Model } from '../native-workers/model/model.ts';
import { loadStudy } from '../src-main/load-study.ts';
import type { AnalysisReport, RunResult } from '../src-shared/results.ts';
import { pointAt, type Vec3 } from '../src-shared/vector.ts';
import { fettle, modelOf, outside, type Row, scratch, studyFile } from './measure.ts';

/** Of each study's own size. */
const SIZES = [0.9, 1, 1.1];
/** The accuracy of the finer mesh. */
const FINER = '0.02';

export const lightestL = (): Promise<Row[]> => lightest('l-bracket', 1.2);
export const lightestGe = (): Promise<Row[]> => lightest('ge-bracket', 1.5);

async function lightest(name: string, safetyFactor: number): Promise<Row[]> {
  const path = studyFile(name);
  if (!path) return [];
  const [{ study }, model] = [await loadStudy(path), await modelOf(name)];
  const changed = join(scratch, `${name}.json`);
  const designSpace =
    'file' in study.designSpace ? { file: join(dirname(path), study.designSpace.file) } : study.designSpace;
  writeFileSync(changed, JSON.stringify({ ...study, designSpace, goal: { minimize: 'mass', safetyFactor } }));
  const rows: Row[] = [];
  for (const size of SIZES.map((share) => +(share * (study.mesh?.size ?? NaN)).toPrecision(2))) {
    const project = join(scratch, `${name}-${size}.fettle`);
    const { result, seconds } = await fettle<RunResult>(
      'run',
      changed,
      '--out',
      project,
      '--size',
      `${size}`,
    );
    const deck = join(scratch, 'light.inp');
    const finer = (await fettle<AnalysisReport>('analyze', project, '--accuracy', FINER, '--export', deck))
      .result;
    const peak = outside('ccx', ['light'], { OMP_NUM_THREADS: '2' })
      ? peakIn(readFileSync(join(scratch, 'light.frd'), 'latin1'), model, finer.mesh.size)
      : NaN;
    rows.push({
      size,
      status: result.status,
      iterations: result.iterations,
      seconds,
      grams: 1000 * result.mass,
      safetyFactor: result.verification?.safetyFactor ?? NaN,
      finerUnknowns: finer.solver.unknowns,
      finerFactor: finer.safetyFactor ?? NaN,
      inCalculiX: (model.material.yieldStrength ?? NaN) / peak,
    });
  }
  return rows;
}
/** The numbers of each node's line in a block of a result file. */
const rowsOf = (block: string, count: number): number[][] =>
  block
    .slice(0, block.indexOf('\n -3'))
    .split('\n')
    .filter((line) => line.startsWith(' -1'))
    .map((line) => Array.from({ length: count }, (_, k) => Number(line.slice(13 + 12 * k, 25 + 12 * k))));

/** The edges that only one triangle of a patch has, each as a flat triangle. */
function borderOf({ domain }: Model, triangles: Uint32Array): number[] {
  const edges = [...triangles].flatMap((t) =>
    [0, 1, 2].map((k) => [domain.triangles[3 * t + k], domain.triangles[3 * t + ((k + 1) % 3)]]),
  );
  const known = new Set(edges.map((edge) => edge.join()));
  return edges.flatMap(([a, b]) => (known.has([b, a].join()) ? [] : [a, b, b]));
}

/**
 * The highest von Mises stress of all steps, beyond a cell of the patches' edges in the CAD model. A patch that keeps
 * nothing has its edge wherever the part ends, so all of it counts as one.
 */
function peakIn(frd: string, model: Model, size: number): number {
  const { domain, study } = model;
  const edges = model.patches.flatMap(({ name, triangles }) =>
    study.patches[name].keep === 0
      ? [...triangles].flatMap((t) => pointAt(domain.triangles, t))
      : borderOf(model, triangles),
  );
  const query = new TreeQuery(buildTriangleTree(domain.positions, edges));
  const atEdge = rowsOf(frd, 3).map((point) => query.closest(...(point as Vec3), size) < size);
  return frd
    .split(' -4  STRESS')
    .slice(1)
    .flatMap((step) => rowsOf(step, 6).filter((_, node) => !atEdge[node]))
    .reduce((peak, stress) => Math.max(peak, vonMises(Float32Array.from(stress), 0)), 0);
}
