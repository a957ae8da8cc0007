/** The keys that a sweep of a study is likely to vary. Any other can be typed. */
import type { Study } from '../../src-shared/study.ts';
import { aimOf, volumeFractionOf } from '../../src-shared/study.ts';
import { itemsOf, loadKinds, loadKindOf, valueKeysOf, valueOf } from './items.ts';

export interface SweepKey {
  key: string;
  title: string;
  /** Values to start from, as they are typed. */
  values: string;
}

/** The present value between a smaller and a greater one. */
const around = (value: number, step: number): string =>
  [1 - step, 1, 1 + step].map((factor) => Number((factor * value).toPrecision(3))).join(', ');

export function sweepKeys(study: Study): SweepKey[] {
  const { goal, casting, material, mesh } = study;
  const keys: SweepKey[] = [];
  const offer = (key: string, title: string, values: string | number | undefined): void =>
    void keys.push({
      key,
      title,
      values: typeof values === 'number' ? around(values, 0.25) : (values ?? ''),
    });

  const [lightest, fraction] = [aimOf(goal) === 'mass', volumeFractionOf(goal)];
  if (!lightest)
    offer(
      'goal.volumeFraction',
      'Volume to keep, 0 to 1',
      fraction && around(fraction, Math.min(0.25, (1 - fraction) / 2)),
    );
  if (lightest || goal?.safetyFactor) offer('goal.safetyFactor', 'Safety factor', goal?.safetyFactor);
  if (lightest || goal?.maxDisplacement)
    offer('goal.maxDisplacement', 'Displacement limit, mm', goal?.maxDisplacement);
  if (goal?.minFrequency) offer('goal.minFrequency', 'Least frequency, Hz', goal.minFrequency);
  if (goal?.bucklingFactor) offer('goal.bucklingFactor', 'Buckling factor', goal.bucklingFactor);
  goal?.displacements?.forEach(({ patch, max }, i) =>
    offer(`goal.displacements[${i}].max`, `Limit on ${patch}, mm`, max),
  );
  offer('material', 'Material', typeof material === 'string' ? material : undefined);
  offer('mesh.size', 'Mesh size, mm', mesh?.size);
  if (casting?.draw) {
    offer('casting.draw.direction', 'Draw direction', '[1, 0, 0], [0, 1, 0], [0, 0, 1]');
    offer('casting.draw.mould', 'Mould', 'split, single');
    offer('casting.draftAngle', 'Draft angle, °', casting.draftAngle || '1, 2, 3');
  }
  offer('casting.minWall', 'Thinnest wall, mm', casting?.minWall);
  offer('casting.maxWall', 'Thickest wall, mm', casting?.maxWall);
  for (const { load, loadCase, path, title } of itemsOf(study)) {
    if (!load || loadCase === undefined) continue;
    const [kind, value] = [loadKindOf(load), valueOf(load)];
    offer(
      `loadCases[${loadCase}].loads[${path[3]}].${valueKeysOf(load).join('.')}`,
      `${study.loadCases[loadCase].name}: ${title}, ${loadKinds[kind].unit}`,
      Array.isArray(value) ? `[${value.join(', ')}]` : value,
    );
  }
  if (study.loadCases.length > 1)
    study.loadCases.forEach(({ name, weight = 1 }, i) =>
      offer(`loadCases[${i}].weight`, `${name}: weight`, weight),
    );
  return keys;
}
