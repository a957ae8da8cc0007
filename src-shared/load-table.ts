/** Load cases from a table, as a spreadsheet saves or copies it. */
import Papa from 'papaparse';
import { InputError } from './errors.ts';
import { checkSize, limits } from './limits.ts';
import { parseQuantity, type Unit } from './quantity.ts';
import { type LoadCase, parseStudy, type Study } from './study.ts';
import { suggest } from './suggest.ts';
import { decimalMarkOf, isNumber, type Mark, readNumber } from './table-numbers.ts';
import { decodeText } from './text.ts';
import type { Vec3 } from './vector.ts';

const NUMBERS = {
  fx: 'N',
  fy: 'N',
  fz: 'N',
  mx: 'N·mm',
  my: 'N·mm',
  mz: 'N·mm',
  weight: '',
} satisfies Record<string, Unit>;
type NumberKey = keyof typeof NUMBERS;
type Key = NumberKey | 'case' | 'patch';
const NEEDED: Key[] = ['case', 'patch', 'fx', 'fy', 'fz'];
const SEPARATORS = ['\t', ';', ',', '|', ':', ' '];
/** Text that is not Unicode is read in the first of these that gives it the study's patches. */
const LEGACY = ['windows-1252', 'macintosh', 'windows-1250', 'windows-1251', 'shift_jis', 'gbk'];

interface Column {
  key: Key;
  place: number;
  title: string;
  unit: string;
}

interface Table {
  rows: string[][];
  /** The place of the row that names the columns. */
  header: number;
  columns: Column[];
  separator: string;
}

function columnOf(title: string, place: number): Column[] {
  const match = /^(?:load[\s_-]?(?=case))?(case|patch|weight|[fm][\s_]?[xyz])(?![a-z\d])(.*)$/is.exec(title);
  if (!match) return [];
  const key = match[1].toLowerCase().replace(/[\s_]/, '') as Key;
  return [{ key, place, title, unit: unitIn(match[2]) }];
}

const unitIn = (text: string): string =>
  text
    .replace(/[[\]()]/g, '')
    .replace(/^[\s_,/]*(?:in\s)?/, '')
    .trim();

/** By the separator that gives a row the most of the columns. */
function tableIn(text: string): Table {
  const tables = SEPARATORS.map((separator): Table => {
    const rows = Papa.parse<string[]>(text.replace(/\r+\n?/g, '\n'), { delimiter: separator }).data.map(
      (row) => row.map((cell) => cell.trim()),
    );
    const named = rows.map((row) => row.flatMap(columnOf));
    const counts = named.map((columns) => new Set(columns.map(({ key }) => key)).size);
    const header = counts.indexOf(counts.reduce((a, b) => Math.max(a, b), 0));
    return { rows, header, columns: named[header] ?? [], separator };
  });
  const table = tables.reduce((best, one) => (one.columns.length > best.columns.length ? one : best));
  const { rows, header, columns } = table;
  const lacking = NEEDED.filter((key) => !columns.some((column) => column.key === key));
  if (columns.length < 2)
    throw new InputError(
      `no row names the columns. They are ${NEEDED.join(', ')}, and may be mx, my, mz and weight.`,
    );
  if (lacking.length) throw new InputError(`row ${header + 1}: there is no column "${lacking[0]}".`);
  const twice = columns.find(({ key }, i) => columns.findIndex((other) => other.key === key) < i);
  if (twice) throw new InputError(`row ${header + 1}: there are two columns "${twice.key}".`);
  // Units may have a row of their own.
  const below = rows[header + 1] ?? [];
  const isUnit = ({ key, place }: Column): boolean =>
    key in NUMBERS ? !/\d/.test(below[place] ?? '') : /^\W*$/.test(below[place] ?? '');
  if (!columns.every(isUnit)) return table;
  for (const column of columns) column.unit ||= unitIn(below[column.place] ?? '').replace(/^-$/, '');
  return { ...table, rows: rows.with(header + 1 < rows.length ? header + 1 : header, []) };
}

/** Commas separate the cells only where the point marks decimals, unless the cells say otherwise. */
function decimalMarkIn({ rows, header, columns, separator }: Table): Mark | undefined {
  const cells = rows
    .slice(header + 1)
    .flatMap((row) => columns.flatMap(({ key, place }) => (key in NUMBERS ? (row[place] ?? []) : [])));
  const proved = cells.map(decimalMarkOf).find(Boolean);
  return proved ?? (separator === ',' && !cells.some((cell) => cell.includes(',')) ? '.' : undefined);
}

function casesIn(text: string, patches: string[]): LoadCase[] {
  const table = tableIn(text);
  const { rows, header, columns } = table;
  const [decimal, cases] = [decimalMarkIn(table), new Map<string, LoadCase>()];
  const spellings = new Map<string, string>();
  let name = '';
  rows.forEach((row, r) => {
    if (r <= header || row.every((cell) => !cell)) return;
    if (row[0].startsWith('#')) {
      if (!row.some((cell) => patches.includes(cell))) return;
      refuse(`row ${r + 1}: "${row[0]}" could start a remark or a load. Delete the row, or its "#".`);
    }
    /** Reads the row's cell in a column, and names that in any error. */
    const read = <Value>(key: Key, from: (cell: string, column: Column) => Value): Value | undefined => {
      const column = columns.find((one) => one.key === key);
      try {
        if (column && column.place >= row.length) throw new InputError('the row ends before this column.');
        return column && from(row[column.place], column);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new InputError(`row ${r + 1}, column "${column?.title}": ${error.message}`);
      }
    };
    const number = (key: NumberKey): number | undefined =>
      read(key, (cell, column) => {
        if (/^[-–—]?$/.test(cell)) return undefined;
        const { number, unit } = readNumber(cell, decimal);
        return parseQuantity(`${number} ${unit || column.unit}`, NUMBERS[key]);
      });
    checkStrays(table, row, r);
    // A merged cell is empty in all rows but its first.
    name = read('case', (cell) => caseName(cell || name, spellings)) ?? name;
    const patch =
      read(
        'patch',
        (cell) =>
          patches.find((one) => one.normalize() === cell.normalize()) ??
          refuse(`unknown patch "${cell}". ${suggest(cell, patches)}`),
      ) ?? '';
    const own = cases.get(name) ?? { name, loads: [] };
    cases.set(name, own);
    const [force, moment] = (['f', 'm'] as const).map(
      (kind) => (['x', 'y', 'z'] as const).map((axis) => number(`${kind}${axis}`) ?? 0) as Vec3,
    );
    if (force.some(Boolean)) own.loads.push({ patch, force });
    if (moment.some(Boolean)) own.loads.push({ patch, moment });
    const weight = number('weight');
    if (weight === undefined) return;
    read('weight', () => weight > 0 || refuse('a weight must be above 0.'));
    read(
      'weight',
      () =>
        (own.weight ??= weight) === weight ||
        refuse(`load case "${name}" has the weight ${own.weight} in an earlier row.`),
    );
  });
  if (!cases.size)
    throw new InputError(`there is no load below the names of the columns in row ${header + 1}.`);
  return [...cases.values()];
}

/** A slip in one row's name would part a case's loads, and each part would be checked alone. */
function caseName(cell: string, spellings: Map<string, string>): string {
  const name = cell.normalize() || refuse('the load case has no name.');
  const bare = name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{C}]|\.$/gu, '');
  const first = spellings.get(bare) ?? name;
  spellings.set(bare, first);
  return first === name
    ? name
    : refuse(`"${name}" is nearly "${first}" above. Spell them alike, or further apart.`);
}

function refuse(cause: string): never {
  throw new InputError(cause);
}

/** Other columns may hold remarks. A number in one is a load that would be lost, unless it only counts the rows. */
function checkStrays({ rows, header, columns, separator }: Table, row: string[], r: number): void {
  const stray = row.findIndex(
    (cell, place) =>
      isNumber(cell) &&
      !columns.some((column) => column.place === place) &&
      !/^(#|id|n[or]\.?|row|index)$/i.test(rows[header][place] ?? ''),
  );
  if (stray < 0) return;
  const title = rows[header][stray];
  if (title)
    refuse(
      `row ${r + 1}, column "${title}": this column is not known. ${suggest(title.toLowerCase(), Object.keys(NUMBERS))}`,
    );
  const cause = separator === ',' ? ' A number with a decimal comma needs quotes, or another separator.' : '';
  refuse(`row ${r + 1}, column ${stray + 1}: "${row[stray]}" has no heading.${cause}`);
}

/** Errors start with `name`, the row and the column. */
export function readLoadTable(name: string, content: Uint8Array | string, patches: string[]): LoadCase[] {
  checkSize(name, content.length, limits.studyBytes);
  const { text, legacy } =
    typeof content === 'string' ? { text: content, legacy: false } : decodeText(content);
  const readings = legacy
    ? LEGACY.map((encoding) => new TextDecoder(encoding).decode(content as Uint8Array))
    : [text];
  const known = (reading: string): number => patches.filter((patch) => reading.includes(patch)).length;
  try {
    if (text.startsWith('PK\x03\x04')) refuse('this is a workbook. Save the sheet as CSV.');
    return casesIn(
      readings.reduce((best, one) => (known(one) > known(best) ? one : best)),
      patches,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${name}${error.message.startsWith('row') ? ',' : ':'} ${error.message}`, [
      'loadTable',
    ]);
  }
}

/** The study with the cases of its `loadTable` after its own, and without that key. `files` has the table. */
export function withTableCases(study: Study, files: ReadonlyMap<string, Uint8Array>): Study {
  const { loadTable, ...rest } = study;
  if (!loadTable) return study;
  const content = files.get(loadTable.file) ?? refuse(`${loadTable.file}: no such file.`);
  const cases = readLoadTable(loadTable.file, content, Object.keys(study.patches));
  return parseStudy({ ...rest, loadCases: [...study.loadCases, ...cases] });
}
