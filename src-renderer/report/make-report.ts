import { h, render } from 'vue';
import type { CastCheck, Check, FoundryView, RunInfo } from '../../src-shared/api.ts';
import type { Study } from '../../src-shared/study.ts';
import { call } from '../api.ts';
import { boundsOfSurface, itemScene, partLayers } from '../study/setup-scene.ts';
import { homeView } from '../viewer/camera.ts';
import { castColoring, castScene } from '../viewer/cast-scene.ts';
import { fullRange, legendOf } from '../viewer/fields.ts';
import { foundryBounds, foundryLayers } from '../viewer/foundry-scene.ts';
import { drawPictures } from '../viewer/picture.ts';
import type { Picture } from '../viewer/picture.ts';
import { resultLayers } from '../viewer/result-scene.ts';
import styles from './report.css?raw';
import RunReport from './RunReport.vue';

type Content = Partial<Picture> & Pick<Picture, 'layers'>;

/** The report runs no script and loads nothing. */
const POLICY = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

/** The maps that the check has, two in a row. */
function castPairs(cast: CastCheck, { casting }: Study): Content[][] {
  const captions = {
    undercut: 'Parting line and draw; grey surfaces are exempt',
    draft: 'Grey surfaces are exempt',
    wall: 'Largest inscribed ball',
    freezeTime: 'On the surface, with the hot spots inside',
    niyama: 'Low values point to shrinkage porosity',
    residualStress: 'Von Mises, as cast',
  };
  const pictures = (Object.keys(captions) as (keyof typeof captions)[]).flatMap((field): Content[] => {
    const coloring = castColoring(cast, field, { draftAngle: casting?.draftAngle });
    if (!coloring) return [];
    const scene = castScene({
      cast,
      coloring,
      parting: field === 'undercut',
      hotSpots: field === 'freezeTime',
    });
    return [{ ...scene, legend: legendOf(field, coloring.range, 1), caption: captions[field] }];
  });
  if (pictures.length % 2) pictures.push({ layers: [] });
  return pictures.flatMap((_, i) => (i % 2 ? [] : [pictures.slice(i, i + 2)]));
}

/** For each load case, the stress on the refined mesh and its error. */
const errorPairs = ({ report, surface }: Check): Content[][] =>
  surface.loadCases.map((results, loadCase) =>
    (['vonMises', 'stressError'] as const).map((field) => {
      const coloring = { field, range: fullRange([results], field) };
      return {
        layers: resultLayers({ surface, loadCase, coloring }),
        legend: legendOf(field, coloring.range, 2),
        caption: report.loadCases[loadCase].name,
      };
    }),
  );

/** The pattern with its cores, and the open mould if there is one. */
function foundryPair(handed: FoundryView): Content[] {
  const inner = {
    ...handed,
    bodies: handed.bodies.filter(({ kind }) => kind === 'pattern' || kind === 'core'),
  };
  const picture = (view: FoundryView, caption: string): Content => {
    const bounds = foundryBounds(view);
    return { layers: foundryLayers(view, 1), caption, bounds, view: homeView(bounds) };
  };
  return [picture(inner, 'Pattern and cores'), handed.draw ? picture(handed, 'Mould') : { layers: [] }];
}

/** The checks that a report may include. Each is made anew. */
export interface ReportExtras {
  casting: boolean;
  errorMap: boolean;
  foundry: boolean;
}

/** One HTML file on the run's last design. It is built as DOM, so the user's names can only be text. */
export async function makeReport(run: RunInfo, extras: ReportExtras, signal: AbortSignal): Promise<string> {
  const { id, study } = run;
  const last = run.iterations[run.iterations.length - 1];
  const design = { run: id, iteration: last.iteration };
  const [space, preview, surface, cast] = await Promise.all([
    call('designSurface', { run: id }),
    call('preview', { study, run: id }),
    call('surface', design),
    extras.casting ? call('cast', { design }, signal) : undefined,
  ]);
  const bounds = boundsOfSurface(space);
  const frame = { bounds, view: homeView(bounds), size: { width: 520, height: 380 } };
  const draw = async (...pictures: Content[]): Promise<string> =>
    (await drawPictures(pictures.map((picture) => ({ ...frame, ...picture })))).toDataURL('image/jpeg', 0.9);

  const overview = await draw(
    { layers: partLayers(space), caption: 'Design space' },
    { layers: resultLayers({ surface, loadCase: 0, ghost: space }), caption: `Iteration ${last.iteration}` },
  );
  const loadCases: string[] = [];
  for (const [loadCase, results] of surface.loadCases.entries()) {
    const { layers, labels } = itemScene({ study, surface: space, preview, loadCase });
    const coloring = { field: 'vonMises', range: fullRange([results], 'vonMises') } as const;
    loadCases.push(
      await draw(
        { layers: [...partLayers(space), ...layers], labels, caption: 'Supports and loads' },
        {
          layers: resultLayers({ surface, loadCase, coloring }),
          legend: legendOf(coloring.field, coloring.range, 1),
          caption: 'Stress on linear elements',
        },
      ),
    );
  }

  const castPictures: string[] = [];
  for (const pair of cast ? castPairs(cast, study) : []) castPictures.push(await draw(...pair));
  const casting = cast && { report: cast.report, pictures: castPictures };
  const check = extras.errorMap ? await call('checkDesign', design, signal) : undefined;
  const errorPictures: string[] = [];
  for (const pair of check ? errorPairs(check) : []) errorPictures.push(await draw(...pair));
  const errorMap = check && { report: check.report, pictures: errorPictures };
  const as = study.casting?.draw ? 'mould' : 'pattern';
  const handed = extras.foundry ? await call('handOver', { design, as }, signal) : undefined;
  const foundry = handed && { ...handed, picture: await draw(...foundryPair(handed)) };
  signal.throwIfAborted();

  const body = document.createElement('body');
  render(h(RunReport, { run, last, overview, pictures: loadCases, casting, errorMap, foundry }), body);
  const title = Object.assign(document.createElement('title'), { textContent: `${study.name}, run ${id}` });
  const head = `<meta charset="utf-8"><meta http-equiv="Content-Security-Policy" content="${POLICY}">`;
  const html = `<!doctype html><html lang="en"><head>${head}${title.outerHTML}<style>${styles}</style></head>${body.outerHTML}</html>`;
  render(null, body);
  return html;
}
