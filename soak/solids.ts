/** Exports the random studies that converge as STEP solids. */
import { exportSolid } from '../src-main/export/cad-export.ts';
import { InputError } from '../src-shared/errors.ts';
import { readStudy } from '../src-shared/study-text.ts';
import type { Findings } from './findings.ts';
import { randomStudy } from './random-study.ts';
import { runUnverified } from './run-unverified.ts';

export async function soakSolids(seeds: number[], findings: Findings, threads?: number): Promise<void> {
  for (const seed of seeds) {
    const { study: drawn, files } = randomStudy(seed);
    const text = JSON.stringify(drawn, null, 2);
    try {
      const study = readStudy('study.json', text);
      const { result, design } = await runUnverified({ study, files }, threads);
      if (result.status !== 'converged') continue;
      const started = performance.now();
      const [outcome, said] = await exportSolid({ study, files, design, threads, as: 'part' }).then(
        ({ figures, warnings }) => ['exported', `${figures.faces} faces. ${warnings.join(' ')}`],
        (error: Error) =>
          /^No valid solid/.test(error.message) ? ['failed cleanly', error.message] : Promise.reject(error),
      );
      findings.count('solids', outcome);
      console.log(
        `solid ${seed}: ${outcome} in ${((performance.now() - started) / 1000).toFixed(1)} s. ${said}`,
      );
    } catch (error) {
      if (error instanceof InputError) continue;
      findings.fail(
        'solids',
        seed,
        (error as Error).message,
        new Map([...files, ['study.json', Buffer.from(text)]]),
      );
    }
  }
}
