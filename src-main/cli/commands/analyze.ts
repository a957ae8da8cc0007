import type { Command } from 'commander';
import { runJob } from '../../runs/engine.ts';
import { designInput, type DesignOptions } from '../design-input.ts';
import {
  accuracyOption,
  iterationOption,
  jsonOption,
  orderOption,
  runOption,
  sizeOption,
  threadsOption,
} from '../options.ts';
import { analysisLines } from '../report-text.ts';
import { print, warningLines } from '../text.ts';
import { withEngine } from '../with-engine.ts';

interface Options extends DesignOptions {
  order: 1 | 2;
  export?: string;
  threads?: number;
  json?: boolean;
}

export function analyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description('analyse the start design of a study, or a design of a run')
    .argument('<file>', 'a study file, or a .fettle project')
    .option('--shape <file>', 'a geometry file to use as the start design')
    .addOption(orderOption().default(2))
    .option('--export <file>', 'also write the mesh; the extension picks the format')
    .addOption(sizeOption())
    .addOption(accuracyOption())
    .addOption(runOption())
    .addOption(iterationOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action((path: string, options: Options) =>
      withEngine(path, async (job) => {
        const input = {
          ...(await designInput(path, options)),
          order: options.order,
          threads: options.threads,
        };
        const { exportAnalysis } = await import('../../export/export.ts');
        const report = await (options.export === undefined
          ? runJob('report', input, job)
          : exportAnalysis(input, options.export, job));
        print(options.json, report, () => [
          input.study.name,
          ...analysisLines(report),
          ...warningLines(report.warnings),
        ]);
      }),
    );
}
