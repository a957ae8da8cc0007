import type { LoadedStudy } from '../src-main/load-study.ts';
import { Engine } from '../src-main/runs/engine.ts';
import type { StoredDesign } from '../src-main/store/iteration.ts';
import type { RunResult } from '../src-shared/results.ts';

/** Far above what any study needs, so that only a hang reaches it. */
export const MOST_MS = 300_000;

export async function runUnverified(
  input: LoadedStudy,
  threads?: number,
): Promise<{ result: RunResult; design: StoredDesign }> {
  const design: StoredDesign = [];
  const signal = AbortSignal.timeout(MOST_MS);
  const result = await new Engine().run(
    'optimize',
    { ...input, verify: false, threads },
    signal,
    (progress) => {
      if (!('iteration' in progress)) return;
      if (progress.iteration.complete) design.length = 0;
      design.push(progress.iteration.design);
    },
  );
  return { result, design };
}
