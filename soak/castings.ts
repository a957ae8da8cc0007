/** Runs the random studies that are cast, with more of the casting's keys, and makes their patterns and moulds. */
import type { LoadedStudy } from '../src-main/load-study.ts';
import { runJob } from '../src-main/runs/engine.ts';
import { InputError } from '../src-shared/errors.ts';
import { FILLET_PER_WALL } from '../src-shared/foundry.ts';
import { readStudy } from '../src-shared/study-text.ts';
import type { Findings } from './findings.ts';
import { randomStudy } from './random-study.ts';
import { Random } from './random.ts';
import { MOST_MS, runUnverified } from './run-unverified.ts';
import { solidVolume } from './validity.ts';

/** Undefined if the study of that seed is not cast. */
export function randomCasting(seed: number): LoadedStudy | undefined {
  const { study, files } = randomStudy(seed);
  const { casting } = study;
  if (!casting) return undefined;
  const random = new Random(-seed);
  if (random.chance(0.4)) casting.fillet = FILLET_PER_WALL * (casting.minWall ?? 2 * (study.mesh?.size ?? 0));
  if (casting.draw?.mould === 'split' && random.chance(0.3)) casting.draw.parting = 'flat';
  if (casting.draw && random.chance(0.2)) casting.throughHoles = false;
  if (random.chance(0.2)) casting.feeders = ['wall'];
  return { study, files };
}

async function outcomeOf({ study, files }: LoadedStudy, threads?: number): Promise<[string, string]> {
  const { result, design } = await runUnverified({ study, files }, threads);
  if (result.status !== 'converged') {
    const free = await runUnverified({ study: { ...study, casting: undefined }, files }, threads);
    return [free.result.status === 'converged' ? 'missed' : 'missed without casting too', result.reason];
  }
  const as = study.casting?.draw ? 'mould' : 'pattern';
  const signal = AbortSignal.timeout(MOST_MS);
  const { bodies } = await runJob('handOver', { study, files, design, threads, as }, { signal });
  for (const body of bodies) solidVolume(body, `The ${body.name}`);
  return ['met', ''];
}

export async function soakCastings(seeds: number[], findings: Findings, threads?: number): Promise<void> {
  for (const seed of seeds) {
    const { study, files } = randomCasting(seed) ?? {};
    if (!study || !files) continue;
    const [text, started] = [JSON.stringify(study, null, 2), performance.now()];
    try {
      const [outcome, reason] = await outcomeOf({ study: readStudy('study.json', text), files }, threads);
      findings.count('castings', outcome);
      console.log(
        `casting ${seed}: ${outcome} in ${((performance.now() - started) / 1000).toFixed(1)} s. ${reason}`,
      );
    } catch (error) {
      const { message } = error as Error;
      if (error instanceof InputError) findings.count('castings', 'refused');
      else findings.fail('castings', seed, message, new Map([...files, ['study.json', Buffer.from(text)]]));
    }
  }
}
