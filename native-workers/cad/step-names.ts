/** The study's name on the product of a STEP file, and the patches' names on its faces. */
import { pointAt } from '../../src-shared/vector.ts';
import { areaOf, centroidOf, cornersOf, type Triangles } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { labelCount } from '../geometry/topology.ts';
import type { Model } from '../model/model.ts';
import { slenderQuery } from './deviation.ts';

/** A face has a patch's name if half of it is in the patch, or if it holds this share of the patch. */
const HELD = 0.1;

/** For each face of the `solid` the patches on it. Its triangles are within `reach` mm of the exact faces. */
export function patchNames({ domain, patches }: Model, solid: Surface, reach: number): string[][] {
  const names = Array.from({ length: labelCount(solid.faceIds) }, (): string[] => []);
  const onSolid = slenderQuery(solid);
  for (const { name, triangles } of patches) {
    const patch: Triangles = {
      ...domain,
      triangles: [...triangles].flatMap((t) => pointAt(domain.triangles, t)),
    };
    const onPatch = slenderQuery(patch);
    const [covered, held] = [0, 1].map(() => new Float64Array(names.length));
    solid.faceIds.forEach((face, t) => {
      const corners = cornersOf(solid, t);
      covered[face] += areaOf(corners) * (onPatch.closest(...centroidOf(corners), reach) < reach ? 1 : -1);
    });
    let whole = 0;
    for (const t of triangles) {
      const corners = cornersOf(domain, t);
      whole += areaOf(corners);
      if (onSolid.closest(...centroidOf(corners), reach) < reach)
        held[solid.faceIds[onSolid.triangle]] += areaOf(corners);
    }
    names.forEach((own, face) => (covered[face] > 0 || held[face] > HELD * whole) && own.push(name));
  }
  return names;
}

/** As ISO 10303-21 writes a string. */
function quoted(text: string): string {
  const hex = (run: string): string =>
    Array.from({ length: run.length }, (_, i) =>
      run.charCodeAt(i).toString(16).toUpperCase().padStart(4, '0'),
    ).join('');
  return `'${text.replace(/['\\]/g, '$&$&').replace(/[^ -~]+/g, (run) => `\\X2\\${hex(run)}\\X0\\`)}'`;
}

export function withNames(step: string, product: string, faces: string[][]): string {
  let face = 0;
  return step
    .replace(/ADVANCED_FACE\(''/g, () => `ADVANCED_FACE(${quoted(faces[face++]?.join(', ') ?? '')}`)
    .replace(/= PRODUCT\(\s*'[^']*',\s*'[^']*'/g, () => `= PRODUCT(${quoted(product)},${quoted(product)}`);
}
