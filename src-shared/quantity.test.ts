import { expect, test } from 'vitest';
import { parseQuantity, type Unit } from './quantity.ts';

test.each<[string, Unit, number]>([
  ['5 kN', 'N', 5000],
  ['5KN', 'N', 5000],
  ['2 mN', 'N', 0.002],
  ['2 MN', 'N', 2e6],
  ['−12 500', 'N', -12500],
  ['1e3', 'N', 1000],
  ['0.25 in', 'mm', 6.35],
  ['1,5', 'mm', 1.5],
  ['0,125', 'mm', 0.125],
  ['.5"', 'mm', 12.7],
  ['3 Nm', 'N·mm', 3000],
  ['1 lbf-ft', 'N·mm', 1355.81794833],
  ['2 N/mm^2', 'MPa', 2],
  ['1 ksi', 'MPa', 6.89475729317],
  ['2 g', 'm/s²', 19.6133],
  ['2.7 g/cm3', 'kg/m³', 2700],
  ['1 rad', '°', 57.2957795131],
  ['720', '°C', 720],
  ['1292 °F', '°C', 700],
  ['973.15 K', '°C', 700],
  ['1.5 kW/m2K', 'W/(m²·K)', 1500],
  ['30', '%', 0.3],
  ['0,3', '', 0.3],
])('%s in a field of %s is %d', (text, unit, value) => {
  expect(parseQuantity(text, unit)).toBe(value);
});

test.each<[string, Unit, string]>([
  ['', 'N', 'Write a number'],
  ['1.2.3', 'mm', 'Write a number'],
  ['1,500', 'N', 'Write 1500 or 1.500'],
  ['5 mm', 'N', 'not a unit here'],
  ['5 mn', 'N', 'not a unit here'],
  ['1e999', 'N', 'too large'],
])('"%s" in a field of %s is refused', (text, unit, cause) => {
  expect(() => parseQuantity(text, unit)).toThrow(cause);
});
