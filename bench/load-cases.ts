/** Forty load cases on three patches against four, in an analysis and in the iterations of a run. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { spread } from '../native-workers/geometry/measure.ts';
import type { Study } from '../src-shared/study.ts';
import { fettle, type Row, scratch } from './measure.ts';

const BORES = { hub: [170, 50], tie: [120, 15], strut: [110, 85] };
const ITERATIONS = 25;

/** Each case has a force on each bore, from a table. */
function studyOf(cases: number): string {
  const bore = ([x, y]: number[], radius: number): Study['designSpace'] => ({
    cylinder: { from: [x, y, -1], to: [x, y, 41], radius },
  });
  const rows = Array.from({ length: cases }, (_, c) =>
    Object.keys(BORES).map((patch, p) =>
      [`case ${c + 1}`, patch, ...spread(3 * c * c + p + 1).map((x) => Math.round(8000 * (x - 0.5)))].join(),
    ),
  );
  writeFileSync(join(scratch, `${cases}.csv`), ['case,patch,fx,fy,fz', ...rows.flat()].join('\n'));
  const study: Study = {
    version: 1,
    name: 'Arm',
    designSpace: {
      difference: [
        { box: { min: [0, 0, 0], max: [200, 100, 40] } },
        ...Object.values(BORES).map((at) => bore(at, 8)),
      ],
    },
    material: 'A356-T6',
    patches: {
      wall: { faces: [0], keep: 0 },
      ...Object.fromEntries(
        Object.entries(BORES).map(([name, at]) => [name, { facesWithin: bore(at, 8.1) }]),
      ),
    },
    supports: [{ patch: 'wall', fix: 'xyz' }],
    loadCases: [],
    loadTable: { file: `${cases}.csv` },
    goal: { minimize: 'compliance', volumeFraction: 0.3 },
    optimizer: { maxIterations: ITERATIONS },
  };
  writeFileSync(join(scratch, `${cases}.json`), JSON.stringify(study));
  return join(scratch, `${cases}.json`);
}

export async function manyCases(): Promise<Row[]> {
  const tasks: Record<string, (cases: number) => string[]> = {
    'analyze --order 1': (cases) => ['analyze', studyOf(cases), '--order', '1'],
    analyze: (cases) => ['analyze', studyOf(cases)],
    run: (cases) => ['run', studyOf(cases), '--no-verify', '--out', join(scratch, `${cases}.fettle`)],
  };
  const rows: Row[] = [];
  for (const [task, argumentsFor] of Object.entries(tasks)) {
    const [four, forty] = [await fettle(...argumentsFor(4)), await fettle(...argumentsFor(40))];
    rows.push({ task, four: four.seconds, forty: forty.seconds, ratio: forty.seconds / four.seconds });
  }
  return rows;
}
