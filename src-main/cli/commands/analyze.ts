import { type Command, InvalidArgumentError } from 'commander';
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
  wholeNumber,
} from '../options.ts';
import { analysisLines } from '../report-text.ts';
import { print, warningLines } from '../text.ts';
import { withEngine } from '../with-engine.ts';

interface Options extends DesignOptions {
  order: 1 | 2;
  export?: string;
  modes?: number;
  buckling?: boolean;
  threads?: number;
  json?: boolean;
}

/** Each takes nine vectors of memory, and the work grows with the square of their number. */
const MOST_MODES = 40;

function modeCount(text: string): number {
  const count = wholeNumber(1)(text);
  if (count > MOST_MODES) throw new InvalidArgumentError(`It must be at most ${MOST_MODES}.`);
  return count;
}

export function analyzeCommand(program: Command): void {
  program
    .command('analyze')
    .description('analyse the start design of a study, or a design of a run')
    .argument('<file>', 'a study file, or a .fettle project')
    .option('--shape <file>', 'a geometry file to use as the start design')
    .addOption(orderOption().default(2))
    .option('--export <file>', 'also write the mesh; the extension picks the format')
    .option('--modes <n>', `also find so many natural frequencies, up to ${MOST_MODES}`, modeCount)
    .option('--buckling', 'also find the buckling factor of every load case')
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
          modes: options.modes,
          buckling: options.buckling,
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
