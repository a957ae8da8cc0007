import { type Command, Option } from 'commander';
import { type CadFigures, type CadStage, cadStages } from '../../../src-shared/cad.ts';
import { InputError } from '../../../src-shared/errors.ts';
import { type FoundryFigures, type HandOver, handOvers } from '../../../src-shared/foundry.ts';
import { cadFormat, exportFormats, isStep } from '../../export/formats.ts';
import { jsonOption, orderOption, runOption, threadsOption, wholeNumber } from '../options.ts';
import { figure, percent, point, print, table, warningLines } from '../text.ts';
import { withEngine } from '../with-engine.ts';

interface Options {
  out: string;
  as: HandOver;
  map?: string;
  run?: number;
  iteration?: number;
  order?: 1 | 2;
  threads?: number;
  json?: boolean;
}

export function exportCommand(program: Command): void {
  const extensions = [...exportFormats, cadFormat].map(({ extension }) => `.${extension}`).join(', ');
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
    .option('--map <file>', 'with .step: also write its deviation from the design, as a .vtu file')
    .addOption(runOption())
    .option('--iteration <n>', 'number of the iteration (default: the last)', wholeNumber(0))
    .addOption(orderOption(' (default: 2, the polished shape that is verified)'))
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action((path: string, { out, as, map, threads, json, ...chosen }: Options) =>
      withEngine(path, async (job) => {
        if (map && !isStep(out))
          throw new InputError('--map shows the deviation of a solid, so --out must be a .step file.');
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
          if (isStep(out)) {
            const { exportSolidFile } = await import('../../export/cad-export.ts');
            const onStage = (stage: CadStage): void => console.error(`${cadStages[stage]}…`);
            const solid = await exportSolidFile({ ...input, as }, { path: out, map }, { ...job, onStage });
            return print(json, { file: out, run, iteration, ...solid }, () => [
              `${wrote} ${out}.`,
              ...solidLines(solid),
              ...warningLines(solid.warnings),
            ]);
          }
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

const solidLines = (solid: CadFigures): string[] =>
  table([
    ['Faces', `${solid.faces}, of which ${solid.exactFaces} are exact`],
    ['Openings', `${solid.genus}`],
    ['Volume', `${figure(solid.volume)} mm³, ${percent(Math.abs(solid.volumeError))} off the design`],
    [
      'Deviation',
      `99% within ${figure(solid.deviation99)} mm; ${figure(solid.deviation)} mm at ${point(solid.deviationAt)}`,
    ],
    ['Edges', `95% bend by under ${solid.kink95.toFixed(1)}°`],
  ]);
