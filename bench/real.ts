/** `fettle analyze` with default settings on public CAD parts, and on the thin walls and gaps that invite a wrong answer. */
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { packageRoot } from '../src-main/paths.ts';
import type { AnalysisReport } from '../src-shared/results.ts';
import { fettle, modelOf, type Row } from './measure.ts';

const PARTS = [
  'cyl-foot',
  'onshape-part',
  'gt2-pulley',
  'so101-upper-arm',
  'nist-stc06',
  'nist-ctc03',
  'nist-ctc04',
];
const FAULTS = ['thin-tube', 'coarse-tube', 'saw-cut', 'long-beam'];

export async function realParts(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const study of [...PARTS, ...FAULTS]) {
    const path = join(
      packageRoot,
      '../shared',
      PARTS.includes(study) ? 'cases/real' : 'faults',
      `${study}.json`,
    );
    if (!existsSync(path)) continue;
    const { result, seconds, megabytes } = await fettle<AnalysisReport>('analyze', path);
    rows.push({
      study,
      compliance: result.compliance.toPrecision(5),
      volumeError: result.volume / (await modelOf(path)).designVolume - 1,
      stressError: result.loadCases[0].judgedPeak?.singular
        ? 'singular'
        : (result.loadCases[0].stressError ?? NaN),
      unknowns: result.solver.unknowns,
      steps: result.refinement?.steps.length ?? 0,
      minDihedral: result.mesh.minDihedral,
      meshWarnings: result.warnings.filter((text) => /mesh/.test(text)).length,
      seconds,
      megabytes,
    });
  }
  return rows;
}
