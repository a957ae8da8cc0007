/** Numbers as spreadsheets write them. A comma or a point may mark decimals or thousands, and the whole table says which. */
import { InputError } from './errors.ts';

export type Mark = '.' | ',';

const otherOf = (mark: Mark): Mark => (mark === '.' ? ',' : '.');

/** Its sign, its digits with their marks, its exponent and its unit. Accountants put a negative number in brackets. */
function partsOf(cell: string): { sign: string; digits: string; exponent: string; unit: string } | undefined {
  const plain = cell
    .replace(/[−–]/g, '-')
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/(?<=\d)[\s'’](?=\d{3}(?!\d))/g, '');
  const match = /^([+-]?)\s*([.,]?\d[\d.,]*)(e[+-]?\d+)?\s*([^\d.,\s].*)?$/i.exec(plain);
  return match
    ? { sign: match[1], digits: match[2], exponent: match[3] ?? '', unit: match[4] ?? '' }
    : undefined;
}

export const isNumber = (cell: string): boolean => partsOf(cell)?.unit === '';

/** The decimal mark that a cell proves, if it does. */
export function decimalMarkOf(cell: string): Mark | undefined {
  const { digits = '', exponent } = partsOf(cell) ?? {};
  const marks = (digits.match(/[.,]/g) ?? []) as Mark[];
  const last = marks.at(-1);
  if (!last) return undefined;
  if (marks.length > 1) return marks[0] === last ? otherOf(last) : last;
  return !exponent && /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits) ? undefined : last;
}

/** A cell's number without any mark but a decimal point, and the unit that follows it. `decimal` is the table's, if that is known. */
export function readNumber(cell: string, decimal: Mark | undefined): { number: string; unit: string } {
  const parts = partsOf(cell);
  if (!parts) throw new InputError(`"${cell}" is not a number.`);
  const { sign, digits, exponent, unit } = parts;
  const mark = decimal ?? decimalMarkOf(cell);
  if (!mark && /[.,]/.test(digits))
    throw new InputError(
      `"${cell}" could mean ${digits.replace(/[.,]/, '')} or ${Number(digits.replace(',', '.'))}, and no other number in the table tells which. Write it one of those ways.`,
    );
  const [whole, ...decimals] = digits.split(mark ?? '.');
  const groups = whole.split(otherOf(mark ?? '.'));
  const isGrouped =
    groups.length === 1 || groups.every((group, i) => (i ? /^\d{3}$/ : /^[1-9]\d{0,2}$/).test(group));
  if (!isGrouped || decimals.length > 1 || /\D/.test(decimals[0] ?? ''))
    throw new InputError(
      `"${cell}" is not a number with the decimal ${mark === ',' ? 'comma' : 'point'} that the table has elsewhere.`,
    );
  return { number: `${sign}${groups.join('') || 0}.${decimals[0] || 0}${exponent}`, unit };
}
