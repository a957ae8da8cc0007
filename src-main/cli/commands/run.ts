import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { followRun } from '../follow-run.ts';
import { accuracyOption, jsonOption, sizeOption, threadsOption, verifyOption } from '../options.ts';
import { studyWithOptions, withEngine } from '../with-engine.ts';

interface Options {
  out: string;
  verify: boolean;
  size?: number;
  accuracy?: number;
  threads?: number;
  json?: boolean;
}

export function runCommand(program: Command): void {
  program
    .command('run')
    .description('optimize a study')
    .argument('<study>', 'a study file')
    .requiredOption('--out <project>', 'the project to make, or to add the run to')
    .addOption(verifyOption())
    .addOption(sizeOption())
    .addOption(accuracyOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action((path: string, { out, verify, size, accuracy, threads, json }: Options) =>
      withEngine(path, async (job) => {
        const loaded = await studyWithOptions(path, { size, accuracy });
        const { Project } = await import('../../store/project.ts');
        const { checkWritable } = await import('../../store/whole-file.ts');
        const { Run } = await import('../../runs/run.ts');
        checkWritable(out);
        let project = existsSync(out) ? Project.open(out) : undefined;
        try {
          const run = await Run.start(
            () => (project ??= Project.openOrCreate(out, loaded)),
            { ...loaded, verify },
            { ...job, threads },
          );
          await followRun(run, job.signal, json);
        } finally {
          project?.close();
        }
      }),
    );
}
