import { InputError } from './errors.ts';
import { millimetresPer } from './units.ts';

const LBF = 4.4482216152605;
const PSI = LBF / 25.4 ** 2;
const LB = 0.45359237;

/** For each unit that a field shows, the units it takes and their worth in the study's own. */
const units = {
  mm: { ...millimetresPer, µm: 0.001, '"': 25.4 },
  N: { N: 1, daN: 10, kN: 1e3, MN: 1e6, mN: 1e-3, lbf: LBF, kip: 1e3 * LBF, kgf: 9.80665 },
  MPa: { MPa: 1, Pa: 1e-6, kPa: 1e-3, GPa: 1e3, 'N/mm²': 1, bar: 0.1, psi: PSI, ksi: 1e3 * PSI },
  'N·mm': {
    'N·mm': 1,
    'N·m': 1e3,
    'daN·m': 1e4,
    'kN·mm': 1e3,
    'kN·m': 1e6,
    'lbf·in': 25.4 * LBF,
    'in·lbf': 25.4 * LBF,
    'lbf·ft': 304.8 * LBF,
    'ft·lbf': 304.8 * LBF,
  },
  'm/s²': { 'm/s²': 1, 'mm/s²': 1e-3, g: 9.80665, 'ft/s²': 0.3048 },
  'kg/m³': { 'kg/m³': 1, 'g/cm³': 1e3, 't/mm³': 1e12, 'lb/in³': LB / 0.0254 ** 3 },
  '°': { '°': 1, deg: 1, rad: 180 / Math.PI },
  '°C': { '°C': 1, C: 1, K: 1, '°F': 5 / 9, F: 5 / 9 },
  'W/(m²·K)': { 'W/(m²·K)': 1, 'W/m²K': 1, 'kW/(m²·K)': 1e3, 'kW/m²K': 1e3 },
  'W/(m·K)': { 'W/(m·K)': 1, 'W/mK': 1 },
  'J/(kg·K)': { 'J/(kg·K)': 1, 'kJ/(kg·K)': 1e3 },
  'kJ/kg': { 'kJ/kg': 1, 'J/kg': 1e-3 },
  '10⁻⁶/K': { '10⁻⁶/K': 1, '/K': 1e6 },
  kg: { kg: 1, g: 1e-3, t: 1e3, lb: LB },
  'N/mm': { 'N/mm': 1, 'N/m': 1e-3, 'kN/mm': 1e3, 'kN/m': 1, 'N/µm': 1e3, 'lbf/in': LBF / 25.4 },
  rpm: { rpm: 1, '/min': 1, 'rad/s': 30 / Math.PI, Hz: 60 },
  Hz: { Hz: 1, kHz: 1e3, rpm: 1 / 60, 'rad/s': 0.5 / Math.PI },
  K: { K: 1 },
  s: { s: 1, min: 60, h: 3600 },
  '√(K·s)/mm': { '√(K·s)/mm': 1, '√(K·s)/cm': 0.1 },
  '%': { '%': 0.01 },
  '': { '': 1 },
} satisfies Record<string, Record<string, number>>;

/** What a temperature scale reads at 0 °C. */
const zeros: Record<string, number> = { K: 273.15, '°F': 32, F: 32 };

export type Unit = keyof typeof units;

const plain = (unit: string): string => unit.normalize('NFKC').replace(/[\s·*^.-]/g, '');

/** Drops the rounding noise of a conversion, so that 0.3 in is stored as 7.62. */
export const tidy = (value: number): number => Number(value.toPrecision(12)) + 0;

/** The number that a field shows for a value of the study. */
export const fieldText = (value: number, unit: Unit): string =>
  String(Number((unit === '%' ? 100 * value : value).toPrecision(8)));

/** Reads `5 kN`, `0.25 in` or `1,5` into the study's units. A bare number is in the field's unit. */
export function parseQuantity(text: string, unit: Unit): number {
  const compact = text.replaceAll('−', '-').replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '');
  const match = /^\s*([+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)\s*([^\d.,\s].*)?$/i.exec(compact);
  if (!match) throw new InputError(`Write a number, such as ${`1.5 ${unit}`.trim()}.`);
  const [, digits, written = unit] = match;
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(digits)) {
    throw new InputError(
      `Write ${digits.replace(',', '')} or ${digits.replace(',', '.')}: the comma could mean either.`,
    );
  }
  const known = Object.entries(units[unit]);
  const exact = known.filter(([name]) => plain(name) === plain(written));
  const loose = known.filter(([name]) => plain(name).toLowerCase() === plain(written).toLowerCase());
  const found = exact.length ? exact : loose;
  if (found.length !== 1) {
    const advice = unit ? `Use ${known.map(([name]) => name).join(', ')}.` : 'This number has none.';
    throw new InputError(`“${written.trim()}” is not a unit here. ${advice}`);
  }
  const [[name, worth]] = found;
  const value = tidy((Number(digits.replace(',', '.')) - (unit === '°C' ? (zeros[name] ?? 0) : 0)) * worth);
  if (!Number.isFinite(value)) throw new InputError('This number is too large.');
  return value;
}
