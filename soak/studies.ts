/** Runs, verifies and exports random studies. */
import { exportBytes } from '../src-main/export/export.ts';
import type { LoadedStudy } from '../src-main/load-study.ts';
import { Engine, runJob } from '../src-main/runs/engine.ts';
import type { StoredDesign } from '../src-main/store/iteration.ts';
import { decodeSurface } from '../src-main/store/surface-codec.ts';
import { InputError } from '../src-shared/errors.ts';
import { readStudy } from '../src-shared/study-text.ts';
import { feasibleStudy } from './feasible-study.ts';
import type { Findings } from './findings.ts';
import { randomStudy } from './random-study.ts';
import { MOST_MS } from './run-unverified.ts';
import { checkFinite, solidVolume } from './validity.ts';

interface Effort {
  threads?: number;
  verify: boolean;
}

function rowsOf(obj: string, keyword: string): number[] {
  return obj
    .split('\n')
    .filter((line) => line.startsWith(`${keyword} `))
    .flatMap((line) => line.split(' ').slice(1).map(Number));
}

/** Returns the outcome and its reason, and throws if that is neither a valid part nor a refusal. */
async function outcomeOf(
  text: string,
  files: LoadedStudy['files'],
  { threads, verify }: Effort,
  isHandedOver: boolean,
): Promise<[string, string]> {
  const signal = AbortSignal.timeout(MOST_MS);
  const design: StoredDesign = [];
  let volume = 0;
  try {
    const study = readStudy('study.json', text);
    const result = await new Engine().run(
      'optimize',
      { study, files, verify, threads },
      signal,
      (progress) => {
        if (!('iteration' in progress)) return;
        const { figures, complete } = progress.iteration;
        const surface = decodeSurface(progress.iteration.surface);
        checkFinite({ figures, surface }, `Iteration ${figures.iteration}`);
        volume = solidVolume(surface, `The surface of iteration ${figures.iteration}`);
        if (complete) design.length = 0;
        design.push(progress.iteration.design);
      },
    );
    checkFinite(result, 'The result');
    const { goal } = study;
    if (
      result.status === 'converged' &&
      goal &&
      'volumeFraction' in goal &&
      Math.abs(result.volumeFraction / goal.volumeFraction - 1) > 0.02
    )
      throw new Error(`It converged at a volume fraction of ${result.volumeFraction}.`);
    const checkExport = async (order: 1 | 2): Promise<void> => {
      const { bytes } = await exportBytes({ study, files, design, order, threads }, 'obj', { signal });
      const obj = Buffer.from(bytes).toString();
      const part = { positions: rowsOf(obj, 'v'), triangles: rowsOf(obj, 'f').map((vertex) => vertex - 1) };
      const exported = solidVolume(part, 'The exported part');
      if (Math.abs(exported / volume - 1) > 0.02)
        throw new Error(`The exported part has ${exported} mm³, and the design ${volume} mm³.`);
    };
    await checkExport(1);
    if (result.status !== 'converged') return [result.status, result.reason];
    if (study.casting && isHandedOver) {
      const as = study.casting.draw ? 'mould' : 'pattern';
      const { bodies } = await runJob('handOver', { study, files, design, threads, as }, { signal });
      for (const body of bodies) solidVolume(body, `The ${body.name}`);
      await checkExport(2);
    }
    // That meets the limits, but is not the part that was asked for.
    const fallBack = result.warnings.find((warning) => warning.startsWith('The run fell back'));
    const finer = result.warnings.filter((warning) => warning.startsWith('From iteration'));
    return fallBack ? ['fell back', fallBack] : [result.status, finer.join(' ')];
  } catch (error) {
    // A study that was accepted must not be refused half way.
    if (error instanceof InputError && !design.length) return ['refused', error.message];
    throw error;
  }
}

type Maker = (seed: number, threads?: number) => Promise<LoadedStudy | undefined>;

/** How each subject makes the study of a seed, if that has one. */
export const studyMakers: Record<string, Maker> = {
  studies: async (seed) => randomStudy(seed),
  feasible: (seed, threads) => feasibleStudy(seed, false, threads),
  castings: (seed, threads) => feasibleStudy(seed, true, threads),
};

export async function soakStudies(
  subject: string,
  seeds: number[],
  findings: Findings,
  effort: Effort,
): Promise<void> {
  for (const seed of seeds) {
    const input = new Map<string, Uint8Array>();
    try {
      const { study, files } = (await studyMakers[subject](seed, effort.threads)) ?? {};
      if (!study || !files) continue;
      const [text, started] = [JSON.stringify(study, null, 2), performance.now()];
      for (const [name, bytes] of [...files, ['study.json', Buffer.from(text)] as const])
        input.set(name, bytes);
      const [outcome, reason] = await outcomeOf(text, files, effort, subject === 'castings');
      const row = `${subject}${study.casting ? ', cast' : ''}`;
      findings.count(row, outcome);
      console.log(
        `${row} ${seed}: ${outcome} in ${((performance.now() - started) / 1000).toFixed(1)} s. ${reason}`,
      );
    } catch (error) {
      findings.fail(subject, seed, (error as Error).message, input);
    }
  }
}
