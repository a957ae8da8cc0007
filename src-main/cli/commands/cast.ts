import type { Command } from 'commander';
import type { CastReport, FeederSize } from '../../../src-shared/casting-results.ts';
import { runJob } from '../../runs/engine.ts';
import { designInput, type DesignOptions } from '../design-input.ts';
import { iterationOption, jsonOption, runOption, sizeOption, threadsOption } from '../options.ts';
import { duration, figure, percent, point, print, table, vector, warningLines } from '../text.ts';
import { withEngine } from '../with-engine.ts';

interface Options extends DesignOptions {
  threads?: number;
  json?: boolean;
}

export function castCommand(program: Command): void {
  program
    .command('cast')
    .description('check castability, and simulate solidification and residual stress')
    .argument('<file>', 'a study file, for its start design, or a .fettle project')
    .option('--shape <file>', "a geometry file to use as a study's start design")
    .addOption(sizeOption())
    .addOption(runOption())
    .addOption(iterationOption())
    .addOption(threadsOption())
    .addOption(jsonOption())
    .action((path: string, options: Options) =>
      withEngine(path, async (job) => {
        const input = await designInput(path, options);
        const report = await runJob('cast', { ...input, threads: options.threads }, job);
        print(options.json, report, () => [
          input.study.name,
          ...castLines(report),
          ...warningLines(report.warnings),
        ]);
        if (report.castability.unmet.length) process.exitCode = 3;
      }),
    );
}

const feederSize = ({ diameter, height, position }: FeederSize): string =>
  `⌀${figure(diameter)} × ${figure(height)} mm at ${point(position)}`;

function castLines({
  castability,
  freezeTime,
  hotSpots,
  feeders,
  suggestedFeeders,
  yield: castYield,
  maxResidualStress,
  residualStress,
  solidification,
}: CastReport): string[] {
  const { draw, suggestedDraw, undercut, draft, walls, voids, exempt, unmet } = castability;
  const rows = [
    ['Draw', `${vector(draw.direction)}, ${draw.mould} mould`],
    ['Undercut', `${percent(undercut.share)} of the volume`],
    [
      'Best draw',
      `${vector(suggestedDraw.direction)}, with ${percent(suggestedDraw.undercutShare)} undercut`,
    ],
    ['Short of draft', `${percent(draft.shortShare)} of the area`],
    ['Walls', `${figure(walls.least.thickness)} to ${figure(walls.greatest.thickness)} mm`],
    ['Enclosed voids', String(voids.length)],
    ['Exempt', exempt.map(({ name }) => name).join(', ') || 'nothing'],
  ];
  if (solidification && residualStress) {
    rows.push(
      ['Freezing time', `${duration(freezeTime ?? 0)} in a ${solidification.process} mould`],
      ...(hotSpots ?? []).map((spot) => [
        'Hot spot',
        `${figure(spot.volume)} mm³ at ${point(spot.position)}, solid after ${duration(spot.freezeTime)}${spot.fed ? ', fed' : ''}`,
      ]),
      ...feeders.map((feeder) => ['Feeder', `${feederSize(feeder)} on ${feeder.patch}`]),
      ...suggestedFeeders.map((feeder) => ['Suggested feeder', feederSize(feeder)]),
      ...(castYield ? [['Yield', percent(castYield)]] : []),
      [
        'Least Niyama',
        `${figure(solidification.niyama.least)} √(K·s)/mm at ${point(solidification.niyama.position)}`,
      ],
      ['Residual stress', `${figure(maxResidualStress ?? 0)} MPa at ${point(residualStress.position)}`],
      ...residualStress.loadCases.map((one) => [
        one.name,
        `${figure(one.service)} MPa, or ${figure(one.combined)} MPa with the residual stress`,
      ]),
    );
  }
  return [...table(rows), ...unmet.map((sentence) => `Not met: ${sentence}`)];
}
