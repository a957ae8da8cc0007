/** This checkout and another built one, in turns. */
import { join } from 'node:path';
import { packageRoot } from '../src-main/paths.ts';
import type { AnalysisReport, RunResult } from '../src-shared/results.ts';
import { fettle, fettleUnder, median, type Ran, type Row, scratch, studyFile } from './measure.ts';

const PAIRS = 3;
/** The errors of the peak that are asked of the GE bracket: that of a release that does not refine, and the default. */
const ACCURACIES = ['0.2', '0.05'];

/** `args` are given the side, which is 0 for the other checkout, and the pair. Figures are medians. */
async function inTurns<Result>(
  other: string,
  args: (side: number, pair: number) => string[],
): Promise<{ results: Result[]; figures: Row }> {
  const sides: Ran<Result>[][] = [[], []];
  for (let pair = 0; pair < PAIRS; pair++)
    for (const [side, root] of [other, packageRoot].entries())
      sides[side].push(await fettleUnder<Result>([], args(side, pair), root));
  const [[otherSeconds, seconds], [otherMB, MB]] = (['seconds', 'megabytes'] as const).map((figure) =>
    sides.map((runs) => median(runs.map((ran) => ran[figure]))),
  );
  return {
    results: sides.map(([{ result }]) => result),
    figures: { otherSeconds, seconds, gain: otherSeconds / seconds, otherMB, MB },
  };
}

/** Both designs are judged by this checkout, on quadratic elements. */
export async function runsAgainst(other: string): Promise<Row[]> {
  const rows: Row[] = [];
  for (const study of ['cantilever', 'bridge', 'ge-bracket']) {
    const file = studyFile(study);
    if (!file) continue;
    const project = (side: number, pair = 0): string => join(scratch, `${study}-${side}-${pair}.fettle`);
    const { results, figures } = await inTurns<RunResult>(other, (side, pair) => [
      'run',
      file,
      '--no-verify',
      '--out',
      project(side, pair),
    ]);
    const judged: AnalysisReport[] = [];
    for (const side of [0, 1])
      judged.push((await fettle<AnalysisReport>('analyze', project(side), '--accuracy', '0.5')).result);
    const [theirs, own] = judged;
    rows.push({
      study,
      iterations: results.map(({ iterations }) => iterations).join(' and '),
      ...figures,
      compliancePercent: 100 * (own.compliance / theirs.compliance - 1),
      volumePercent: 100 * (own.volume / theirs.volume - 1),
    });
  }
  return rows;
}

export async function verificationAgainst(other: string): Promise<Row[]> {
  const file = studyFile('ge-bracket');
  if (!file) return [];
  const rows: Row[] = [];
  for (const accuracy of ACCURACIES) {
    const args = (side: number): string[] => ['analyze', file, ...(side ? ['--accuracy', accuracy] : [])];
    const { results, figures } = await inTurns<AnalysisReport>(other, args);
    const [theirs, own] = results;
    rows.push({
      accuracy,
      ...figures,
      unknowns: own.solver.unknowns,
      compliancePercent: 100 * (own.compliance / theirs.compliance - 1),
    });
  }
  return rows;
}
