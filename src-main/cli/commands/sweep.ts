import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { InputError } from '../../../src-shared/errors.ts';
import type { Study } from '../../../src-shared/study.ts';
import type { SweepRequest } from '../../sweep/check.ts';
import { interruption } from '../exit.ts';
import { jsonOption, sizeOption, threadsOption, verifyOption } from '../options.ts';
import { printSweep } from '../sweep-text.ts';
import { print } from '../text.ts';
import { naming, studyWithOptions } from '../with-engine.ts';

interface Options {
  vary: string[];
  out: string;
  verify: boolean;
  size?: number;
  threads?: number;
  /** MiB. */
  memory?: number;
  resume?: boolean;
  slurm?: boolean;
  partition?: string;
  time?: string;
  wait: boolean;
  json?: boolean;
}

function mebibytes(text: string): number {
  const [, number, unit] = /^(\d+(?:\.\d+)?)(?:([MGT])i?B?)?$/i.exec(text) ?? [];
  if (!number) throw new InvalidArgumentError('It must be an amount such as 800M or 4G.');
  return Math.ceil(+number * 1024 ** 'MGT'.indexOf(unit?.toUpperCase() ?? 'M'));
}

function timeLimit(text: string): string {
  if (/^(\d+-)?\d+(:\d+){0,2}$/.test(text)) return text;
  throw new InvalidArgumentError('It must be minutes, hours:minutes:seconds or days-hours.');
}

async function onThisMachine(
  study: Study,
  request: SweepRequest,
  options: Options,
  signal: AbortSignal,
): Promise<void> {
  const { out, threads, memory, resume, json } = options;
  const { Project } = await import('../../store/project.ts');
  const { Sweep } = await import('../../sweep/sweep.ts');
  const { followSweep } = await import('../follow-sweep.ts');
  const sweep = await Sweep.start(() => Project.openOrCreate(out, { study, files: request.files }), request, {
    threads,
    memoryBytes: memory ? memory * 2 ** 20 : undefined,
    resume,
    signal,
  });
  await followSweep(sweep, signal, json).finally(() => sweep.project.close());
}

async function onSlurm(
  study: Study,
  request: SweepRequest,
  options: Options,
  signal: AbortSignal,
): Promise<void> {
  const { submitSweep } = await import('../../sweep/slurm/submit.ts');
  const { followBatch, leavingAdvice } = await import('../follow-sweep.ts');
  const { batch, job } = await submitSweep(options.out, study, request, { ...options, signal });
  const { id, cluster } = job;
  const submitted = `Submitted job array ${id}${cluster ? ` on ${cluster}` : ''}. Its files and logs are in ${batch.folder}`;
  if (!options.wait)
    return print(options.json, { job: id, cluster, folder: batch.folder }, () => [
      submitted,
      leavingAdvice(batch),
    ]);
  console.error(submitted);
  printSweep(await followBatch(batch, signal), options.json);
}

async function sweep(path: string, options: Options, signal: AbortSignal): Promise<void> {
  const { out, vary, verify, size, slurm, partition, time, wait } = options;
  if (!slurm && (partition || time || !wait))
    throw new InputError('--partition, --time and --no-wait need --slurm.');
  const { addFiles } = await import('../../load-study.ts');
  const { Project } = await import('../../store/project.ts');
  const { checkWritable } = await import('../../store/whole-file.ts');
  const { variantsOf } = await import('../../sweep/variants.ts');
  const { parseVariation } = await import('../../sweep/variation.ts');
  const { study, files } = await studyWithOptions(path, { size });
  const variants = variantsOf(study, vary.map(parseVariation));
  const { withTableCases } = await import('../../../src-shared/load-table.ts');
  for (const variant of variants) {
    await addFiles(files, variant.study, path);
    variant.study = withTableCases(variant.study, files);
  }
  checkWritable(out);
  if (existsSync(out)) Project.open(out).close();
  console.error(`Checking ${variants.length} ${variants.length > 1 ? 'studies' : 'study'}…`);
  await (slurm ? onSlurm : onThisMachine)(study, { variants, files, verify }, options, signal);
}

export function sweepCommand(program: Command): void {
  program
    .command('sweep')
    .description('make one run for each combination of values')
    .argument('<study>', 'a study file')
    .requiredOption(
      '--vary <key=a,b,…>',
      'a key of the study and its values, such as goal.volumeFraction=0.2,0.3; may be repeated',
      (text: string, earlier: string[] = []) => [...earlier, text],
    )
    .requiredOption('--out <project>', 'the project to make, or to add the runs to')
    .addOption(verifyOption())
    .addOption(sizeOption())
    .addOption(
      threadsOption('threads of all runs together (default: one a core); with --slurm, of each (default: 1)'),
    )
    .option('--memory <amount>', 'memory of all runs together, such as 8G; with --slurm, of each', mebibytes)
    .addOption(
      new Option(
        '--resume',
        "keep the project's finished runs of these studies, and continue the others",
      ).conflicts('slurm'),
    )
    .option('--slurm', 'submit the runs as a Slurm job array')
    .option('--partition <name>', 'the Slurm partition')
    .option('--time <limit>', 'time limit of each Slurm task, such as 30 or 2:00:00', timeLimit)
    .option('--no-wait', 'return once the Slurm jobs are submitted')
    .addOption(jsonOption())
    .action((path: string, options: Options) => {
      const signal = interruption();
      return sweep(path, options, signal).catch((error) => {
        signal.throwIfAborted();
        throw naming(path, error);
      });
    });
}
