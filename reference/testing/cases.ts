import { execFileSync } from 'node:child_process';
import { resolve } from 'node:path';

export const shared = (path: string): string => resolve(import.meta.dirname, '../../../shared', path);
export const caseFile = (name: string): string => shared(`cases/${name}.json`);

/** Measures an exported mesh with none of Fettle's code. */
export const judge = (...args: string[]): any =>
  JSON.parse(execFileSync('/usr/bin/python3', [shared('tools/judge.py'), ...args], { encoding: 'utf8' }));

export const relativeError = (value: number, reference: number): number => Math.abs(value / reference - 1);

/** Prints a measured figure, so that a run of these tests documents itself. */
export const note = (name: string, figures: object): void =>
  void process.stdout.write(
    `${name}: ${JSON.stringify(figures, (_, x) => (typeof x === 'number' ? +x.toPrecision(6) : x))}\n`,
  );

/** x, y, z of each node for each step, from the fixed columns of a CalculiX result file. */
export const displacementsIn = (frd: string): number[][] =>
  frd
    .split(' -4  DISP')
    .slice(1)
    .map((block) =>
      block
        .split('\n -3')[0]
        .split('\n')
        .filter((line) => line.startsWith(' -1'))
        .flatMap((line) => [13, 25, 37].map((column) => Number(line.slice(column, column + 12)))),
    );
