import { limitKinds } from '../../src-shared/limit-use.ts';
import { describeLeftOut, governingCase } from '../../src-shared/refinement.ts';
import type { AnalysisReport, LimitUse, LoadCaseReport, RunResult } from '../../src-shared/results.ts';
import { duration, figure, percent, point, table, vector } from './text.ts';

const signed = (share: number): string => (share > 0 ? '+' : '') + percent(share);

function bucklingRows({ bucklingFactor, bucklesAt }: LoadCaseReport): string[][] {
  if (bucklingFactor === undefined) return [];
  const text =
    bucklingFactor && bucklesAt ? `${figure(bucklingFactor)}, moving most at ${point(bucklesAt)} mm` : 'none';
  return [['Buckling factor', text]];
}

function modeLines({ modes }: AnalysisReport): string[] {
  if (!modes) return [];
  const rows = modes.map(({ frequency, effectiveMass }, n) => [
    `${n + 1}`,
    `${figure(frequency)} Hz`,
    `${vector(effectiveMass, 1e3 * Math.max(...modes.flatMap((one) => one.effectiveMass), 1e-6))} kg`,
  ]);
  return [
    '',
    'Natural frequencies, with the effective mass along x, y and z:',
    ...table(rows, 2).map((line) => `  ${line}`),
  ];
}

function loadCaseLines(report: LoadCaseReport): string[] {
  const { peak, judgedPeak, stressError = 0, linearError, safetyFactor, supports } = report;
  const forceScale = Math.max(...[report.load, ...supports.map(({ force }) => force)].flat().map(Math.abs));
  const momentScale = Math.max(forceScale, ...supports.flatMap(({ moment = [] }) => moment.map(Math.abs)));
  const force = (components: number[]): string => `${vector(components, forceScale)} N`;
  const rows = [
    ['Compliance', `${figure(report.compliance)} N·mm`],
    ['Largest displacement', `${figure(report.maxDisplacement)} mm`],
    ['Largest von Mises stress', `${figure(report.maxVonMises)} MPa at ${point(peak.position)} mm`],
  ];
  if (peak.atSupportEdge) {
    rows.push(
      ['', "This peak is at a support's edge, where it grows as the mesh is refined."],
      ['Clear of the supports', `${figure(report.maxVonMisesClearOfSupports)} MPa`],
    );
  }
  if (judgedPeak) {
    const error = judgedPeak.singular ? ', singular,' : ` ± ${percent(stressError)}`;
    rows.push(['Judged peak', `${figure(judgedPeak.value)} MPa${error} at ${point(judgedPeak.position)} mm`]);
  }
  rows.push(
    ['Principal stresses', `${figure(report.minPrincipal)} to ${figure(report.maxPrincipal)} MPa`],
    ...(safetyFactor ? [['Safety factor in this case', figure(safetyFactor)]] : []),
    ...bucklingRows(report),
    ['Load', force(report.load)],
    ['Reaction', force(report.reaction)],
    ...supports.map(({ patch, force: own, moment }) => [
      `  at ${patch}`,
      force(own) + (moment ? ` and ${vector(moment, momentScale)} N·mm about its centre` : ''),
    ]),
  );
  if (linearError) {
    const { compliance, maxDisplacement, maxVonMises } = linearError;
    rows.push([
      'Linear elements were off by',
      `${signed(compliance)} in compliance, ${signed(maxDisplacement)} in displacement, ${signed(maxVonMises)} in stress`,
    ]);
  }
  return ['', `Load case: ${report.name}`, ...table(rows).map((line) => `  ${line}`)];
}

const found = ({ value, position, loadCase }: NonNullable<LimitUse['exempt']>, unit = 'MPa'): string =>
  `${figure(value)} ${unit} at ${point(position)} mm${loadCase && ` in "${loadCase}"`}`;

const exemptRows = ({ exempt }: LimitUse): string[][] =>
  exempt ? [['Exempt peak', `${found(exempt)}, at a singular edge or in goal.exempt`]] : [];

function strengthRows({ safetyFactor, strength }: AnalysisReport): string[][] {
  if (!safetyFactor || !strength)
    return [['Safety factor', 'not known: it needs a yield strength and a stress']];
  return [
    ['Safety factor', `${figure(safetyFactor)} against a yield strength of ${figure(strength.allowed)} MPa`],
    ['  Taken on', found(strength)],
    ...exemptRows(strength).map(([title, text]) => [`  ${title}`, text]),
  ];
}

/** `withExempt` is for limits that stand without a safety factor's rows. */
function limitLines(limits: LimitUse[] = [], withExempt = false): string[] {
  return limits.flatMap((one) => {
    const { limit, patch, use, allowed } = one;
    const { unit, isLeast } = limitKinds[limit];
    const rows = [
      ['Allowed', `${figure(allowed)} ${unit}`],
      [isLeast ? 'Lowest' : 'Highest', found(one, unit)],
      ...(withExempt ? exemptRows(one) : []),
    ];
    const standing = `${percent(use)} used${use > 1 ? ', NOT MET' : ''}`;
    return [
      '',
      `Limit on ${limit}${patch === undefined ? '' : ` of "${patch}"`}: ${standing}`,
      ...table(rows).map((line) => `  ${line}`),
    ];
  });
}

function refinementLines({ refinement, loadCases }: AnalysisReport): string[] {
  if (!refinement) return [];
  const { steps, accuracy, complianceError } = refinement;
  const c = governingCase(steps);
  const rows = steps.map(({ unknowns, finestSize, compliance, peaks }) => [
    `${unknowns} unknowns`,
    `finest ${+finestSize.toPrecision(2)} mm`,
    `${figure(compliance)} N·mm`,
    `${figure(peaks[c].value)} MPa ± ${percent(peaks[c].error)}`,
  ]);
  return [
    '',
    `Refinement to ${percent(accuracy)}, with the peak of "${loadCases[c].name}":`,
    ...table(rows).map((line) => `  ${line}`),
    `  The compliance is too low by an estimated ${percent(complianceError)}.`,
  ];
}

export function analysisLines(report: AnalysisReport): string[] {
  const { mesh, seconds } = report;
  const kind = report.order === 1 ? 'linear' : 'quadratic';
  return [
    ...table([
      ['Volume', `${figure(report.volume)} mm³`],
      ['Mass', `${figure(report.mass)} kg`],
      ['Compliance', `${figure(report.compliance)} N·mm`],
      ...strengthRows(report),
      ['Mesh', `${mesh.elements} ${kind} tetrahedra, ${mesh.nodes} nodes, size ${figure(mesh.size)} mm`],
      ['Dihedral angles', `${mesh.minDihedral.toFixed(1)}° to ${mesh.maxDihedral.toFixed(1)}°`],
      ['Deviation from CAD', `at most ${+mesh.maxDeviation.toFixed(4)} mm`],
      ...(mesh.leftOut ? [['Left out', describeLeftOut(mesh.leftOut)]] : []),
      [
        'Time',
        `${duration(seconds.total)} (mesh ${duration(seconds.mesh)}, assemble ${duration(seconds.assemble)}, solve ${duration(seconds.solve)})`,
      ],
    ]),
    ...report.loadCases.flatMap(loadCaseLines),
    ...modeLines(report),
    ...refinementLines(report),
    ...limitLines(report.limits),
  ];
}

export function runLines(run: number, result: RunResult): string[] {
  return [
    `Run ${run}: ${result.status}. ${result.reason}`,
    ...table([
      ['Iterations', `${result.iterations} in ${duration(result.seconds)}`],
      ['Volume', `${percent(result.volumeFraction)} of the design space`],
      ['Mass', `${figure(result.mass)} kg`],
      ['Compliance', `${figure(result.compliance)} N·mm on linear elements`],
    ]),
    '',
    ...(result.verification
      ? ['Verified on curved quadratic elements:', ...analysisLines(result.verification)]
      : ['Not verified: linear elements are too stiff to sign off on.', ...limitLines(result.limits, true)]),
  ];
}
