import { type Command, Option } from 'commander';
import { type FoundryFigures, type HandOver, handOvers } from '../../../src-shared/foundry.ts';
import { exportFormats } from '../../export/formats.ts';
import { jsonOption, orderOption, runOption, threadsOption, wholeNumber } from '../options.ts';
import { figure, percent, print, table, warningLines } from '../text.ts';
import { withEngine } from '../with-engine.ts';

interface Options {
  out: string;
  as: HandOver;
  run?: number;
  iteration?: number;
  order?: 1 | 2;
  threads?: number;
  json?: boolean;
}

export function exportCommand(program: Command): void {
  const extensions = exportFormats.map(({ extension }) => `.${extension}`).join(', ');
  program
    .command('export')
    .description('write a design of a run to a file')
    .argument('<project>', 'a project file')
    .requiredOption('--out <file>', `the extension picks the format: ${extensions}, or .csv for the history`)
    .addOption(
      new Option(
        '--as <body>',
        'the machined part, the raw casting, its pattern, or the mould halves and cores',
      )
        .choices(handOvers)
        .default('part'),
    )
    .addOption(runOption())
    .option('--iteration <n>', 'number of the iteration (default: the last)', wholeNumber(0))
    .addOption(orderOption(' (default: 2, the polished shape that is verified)'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action((path: string, { out, as, threads, json, ...chosen }: Options) =>
      withEngine(path, async (job) => {
        const { Project } = await import('../../store/project.ts');
        const { exportFile, exportHistory, storedDesign } = await import('../../export/export.ts');
        const project = Project.open(path);
        try {
          const { id: run, lastIteration } = project.run(chosen.run);
          if (/\.csv$/i.test(out) && as === 'part') {
            exportHistory(project, run, out);
            return print(json, { file: out, files: [out], run, warnings: [] }, () => [
              `Wrote the history of run ${run} to ${out}.`,
            ]);
          }
          const iteration = chosen.iteration ?? lastIteration;
          const input = { ...storedDesign(project, { run, iteration }), threads };
          const wrote = `Wrote iteration ${iteration} of run ${run} to`;
          if (as !== 'part') {
            const { handOverFiles } = await import('../../export/hand-over.ts');
            const handed = await handOverFiles({ ...input, as }, out, job);
            return print(json, { file: handed.files[0], run, iteration, ...handed }, () => [
              `${wrote} ${handed.files.join(', ')}.`,
              ...foundryLines(handed.foundry),
              ...warningLines(handed.warnings),
            ]);
          }
          const order = chosen.order ?? 2;
          const { warnings } = await exportFile({ ...input, order }, out, job);
          print(json, { file: out, files: [out], run, iteration, order, warnings }, () => [
            `${wrote} ${out}.`,
            ...warningLines(warnings),
          ]);
        } finally {
          project.close();
        }
      }),
    );
}

const foundryLines = ({ mass, stock, fillet, shrinkage, drilled, cored }: FoundryFigures): string[] =>
  table([
    ['Mass as cast', `${figure(mass)} kg`],
    ['Stock', `${figure(stock)} mm`],
    ['Fillets', `${figure(fillet)} mm`],
    ['Shrinkage', percent(shrinkage)],
    ...drilled.map((bore) => ['Drilled', bore]),
    ...cored.map((bore) => ['Cored', bore]),
  ]);
