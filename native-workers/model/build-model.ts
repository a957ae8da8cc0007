import { studyError } from '../../src-shared/errors.ts';
import { withTableCases } from '../../src-shared/load-table.ts';
import { resolveMaterial } from '../../src-shared/materials.ts';
import { isAboutVibration, type Study } from '../../src-shared/study.ts';
import { studyWarnings } from '../../src-shared/study-warnings.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { labelCount } from '../geometry/topology.ts';
import { subtractAvoided } from './avoid.ts';
import { bondAssembly } from './bonds.ts';
import type { Model } from './model.ts';
import { selectPatches } from './patches.ts';
import { assemblyOf, combineShapes, solidOf, type Files, type Sources } from './shapes.ts';
import { standInCase } from './stand-in.ts';

/** Resolves a study's shapes, files and patches. Faces cut by `avoid` are numbered after the design space's. A study that `vibrates` needs no load case. */
export async function buildModel(
  written: Study,
  files: Files,
  vibrates = isAboutVibration(written.goal),
): Promise<Model> {
  const study = withTableCases(written, files);
  const material = resolveMaterial(study.material, study.casting);
  const sources: Sources = { files, warnings: new Set(studyWarnings(study)) };
  const assembly = await assemblyOf(study.designSpace, ['designSpace'], sources);
  const designSpace = assembly.surface;
  const bonded = await bondAssembly(assembly, 'Design space', sources.warnings);
  const avoid = await regionOf(study, 'avoid', sources);
  const allowed = avoid ? await subtractAvoided(bonded, avoid, labelCount(designSpace.faceIds)) : bonded;
  if (allowed.triangles.length === 0)
    throw studyError(['avoid'], 'these shapes cover the whole design space.');
  const { domain, patches } = await selectPatches(study.patches, designSpace, allowed, sources, bonded);
  const keep = await regionOf(study, 'keep', sources);
  const start = study.start
    ? await bondAssembly(await assemblyOf(study.start, ['start'], sources), 'Start', sources.warnings)
    : null;
  const designVolume = enclosedVolume(bonded);
  const model = {
    study,
    material,
    designVolume,
    domain,
    patches,
    keep,
    start,
    vibrates,
    warnings: [...sources.warnings],
  };
  if (study.loadCases.length || !vibrates) return model;
  return { ...model, study: { ...study, loadCases: [standInCase(study, domain)] }, hasStandIn: true };
}

async function regionOf(study: Study, key: 'keep' | 'avoid', sources: Sources): Promise<Surface | null> {
  const solids: Surface[] = [];
  for (const [i, shape] of (study[key] ?? []).entries()) solids.push(await solidOf(shape, [key, i], sources));
  return solids.length ? combineShapes('union', solids) : null;
}
