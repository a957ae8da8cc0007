/** How much the design depends on the pace at which volume is removed. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { AnalysisReport } from '../src-shared/results.ts';
import { fettle, type Row, scratch, studyFile } from './measure.ts';

const VOLUME_STEPS = [0.06, 0.03];

/** Of the exported part, without refinement for the peaks. */
async function complianceAt(path: string, volumeStep: number): Promise<number> {
  const [study, project, stl] = ['json', 'fettle', 'stl'].map((ending) => join(scratch, `paced.${ending}`));
  writeFileSync(
    study,
    JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), optimizer: { volumeStep } }),
  );
  await fettle('run', study, '--out', project, '--no-verify');
  await fettle('export', project, '--out', stl);
  return (await fettle<AnalysisReport>('analyze', study, '--shape', stl, '--accuracy', '0.5')).result
    .compliance;
}

export async function volumeSteps(): Promise<Row[]> {
  const rows: Row[] = [];
  for (const study of ['cantilever', 'bridge']) {
    const path = studyFile(study);
    if (!path) continue;
    for (const volumeStep of VOLUME_STEPS)
      rows.push({ study, volumeStep, compliance: await complianceAt(path, volumeStep) });
  }
  return rows;
}
