/** Options that several commands have. */
import { InvalidArgumentError, Option } from 'commander';
import { ACCURACIES } from '../../src-shared/refinement.ts';

export const wholeNumber =
  (least: number, most = Number.MAX_SAFE_INTEGER) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && +text >= least && +text <= most) return +text;
    const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`It must be a whole number ${range}.`);
  };

function length(text: string): number {
  if (+text > 0 && Number.isFinite(+text)) return +text;
  throw new InvalidArgumentError('It must be a length in mm above 0, such as 1.5.');
}

export const jsonOption = (): Option => new Option('--json', 'print the result as JSON');

export const sizeOption = (): Option =>
  new Option('--size <mm>', "edge of the finest lattice cube, instead of the study's").argParser(length);

function accuracy(text: string): number {
  const { least, most } = ACCURACIES;
  if (+text >= least && +text <= most) return +text;
  throw new InvalidArgumentError(`It must be a share from ${least} to ${most}, such as 0.02 for 2%.`);
}

export const accuracyOption = (): Option =>
  new Option('--accuracy <share>', "wanted error of the peak stresses, instead of the study's").argParser(
    accuracy,
  );

export const threadsOption = (meaning = 'threads to use (default: one a core, up to 16)'): Option =>
  new Option('--threads <n>', meaning).argParser(wholeNumber(1, 256));

export const verifyOption = (): Option =>
  new Option('--no-verify', 'leave out the final analysis on quadratic elements');

export const runOption = (): Option =>
  new Option('--run <n>', 'number of the run (default: the latest)').argParser(wholeNumber(1));

export const orderOption = (note = ''): Option =>
  new Option('--order <1|2>', `linear or curved quadratic elements${note}`).argParser(wholeNumber(1, 2));

export const iterationOption = (): Option =>
  new Option('--iteration <n>', 'number of the iteration (default: the last)').argParser(wholeNumber(0));
