import { expect, test } from 'vitest';
import { parseStudy, type Study } from '../../src-shared/study.ts';
import { addItem, copyLoadCase, removeAt, renamePatch, setExempt, toggleFaces, type Spot } from './edits.ts';

const bore: Spot = {
  group: { faces: [3, 4], area: 1, cylinder: { from: [0, 0, 0], to: [0, 0, 10], radius: 5, bore: true } },
  point: [5, 0, 5],
  normal: [-1, 0, 0],
};
const context = { loadCase: 0, diagonal: 100, top: 10 };
const blank = (): Study => ({
  version: 1,
  name: 'Part',
  designSpace: { file: 'part.step' },
  material: 'A356-T6',
  patches: {},
  supports: [],
  loadCases: [],
});

test.each([
  'fixed',
  'pin',
  'slide',
  'ball',
  'spring',
  'mass',
  'fluid',
  'rotation',
  'force',
  'pressure',
  'moment',
  'bearing',
  'keep',
  'avoid',
] as const)('a new %s leaves a valid study, and deleting it leaves no patch', (kind) => {
  const study = blank();
  const path = addItem(study, kind, bore, context);
  expect(parseStudy(study)).not.toEqual(blank());
  removeAt(study, path);
  expect(parseStudy(study).patches).toEqual({});
});

test('a shared patch is renamed for all its loads and outlives one of them', () => {
  const study = blank();
  addItem(study, 'bearing', bore, context);
  copyLoadCase(study, 0);
  renamePatch(study, 'Bearing 1', 'pin');
  removeAt(study, ['loadCases', 0]);
  expect(parseStudy(study)).toMatchObject({
    patches: { pin: { faces: [3, 4] } },
    loadCases: [{ name: 'Load case 2', loads: [{ patch: 'pin', bearing: [1000, 0, 0] }] }],
  });
});

test('an exemption follows its patch’s name, and goes with it', () => {
  const study: Study = { ...blank(), goal: { minimize: 'mass', safetyFactor: 2 } };
  const path = addItem(study, 'fixed', bore, context);
  setExempt(study, 'Fixed 1', true);
  renamePatch(study, 'Fixed 1', 'bolt');
  expect(parseStudy(study).goal).toMatchObject({ exempt: ['bolt'] });
  removeAt(study, path);
  expect(parseStudy(study).goal).toEqual({ minimize: 'mass', safetyFactor: 2 });
});

test('a click adds faces or takes them out, but never the last', () => {
  const study = blank();
  addItem(study, 'fixed', bore, context);
  toggleFaces(study, 'Fixed 1', [1]);
  toggleFaces(study, 'Fixed 1', [3, 4]);
  expect(() => toggleFaces(study, 'Fixed 1', [1])).toThrow('only face');
  expect(study.patches['Fixed 1']).toEqual({ faces: [1] });
});
