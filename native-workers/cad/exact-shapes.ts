/** A study's shapes as CAD solids, where they are made of primitives and STEP files. */
import type { Shape } from '../../src-shared/study.ts';
import { subtract } from '../../src-shared/vector.ts';
import type { Operation } from '../geometry/boolean.ts';
import { enclosedVolume } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import type { Model } from '../model/model.ts';
import type { Files } from '../model/shapes.ts';
import type { Brep, OpenCascade } from './open-cascade.ts';

/** Each is absent if it has no exact faces. */
export interface ExactShapes {
  /** The design space less what is avoided. */
  domain?: Brep;
  /** With its images under the symmetry. */
  keep?: Brep;
}

/** A solid whose volume is off by more than this share is not the one that was read for the run. */
const SAME = 0.01;

/** Only after a union are faces joined. One that was joined across a sphere's seam could not be cut again. */
function combined(cad: OpenCascade, operation: Operation, members: Brep[]): Brep | undefined {
  const brep = cad.combine(operation, members);
  const unified = brep && operation === 'union' && members.length > 1 && cad.unified(brep);
  return unified && cad.isValid(unified) ? unified : brep;
}

function brepOf(cad: OpenCascade, shape: Shape, files: Files): Brep | undefined {
  if ('box' in shape) return cad.box(shape.box.min, shape.box.max);
  if ('cylinder' in shape) {
    const { from, to, radius } = shape.cylinder;
    return cad.cylinder(from, subtract(to, from), radius);
  }
  if ('sphere' in shape) return cad.sphere(shape.sphere.center, shape.sphere.radius);
  if ('file' in shape) {
    const bytes = /\.ste?p$/i.test(shape.file) && files.get(shape.file);
    const solids = bytes ? cad.readStep(bytes) : [];
    return solids.length ? combined(cad, 'union', solids) : undefined;
  }
  const [[operation, shapes]] = Object.entries(shape) as [Operation, Shape[]][];
  const members = shapes.flatMap((member) => brepOf(cad, member, files) ?? []);
  return members.length === shapes.length ? combined(cad, operation, members) : undefined;
}

export function exactShapes(cad: OpenCascade, { study, domain, keep }: Model, files: Files): ExactShapes {
  const exact = (shape: Shape, surface: Surface): Brep | undefined => {
    const brep = brepOf(cad, shape, files);
    return brep && Math.abs(cad.volumeOf(brep) / enclosedVolume(surface) - 1) < SAME ? brep : undefined;
  };
  let kept = keep ? exact({ union: study.keep ?? [] }, keep) : undefined;
  for (const symmetry of study.symmetry ?? []) {
    const [own, length] = [kept, 'axis' in symmetry ? symmetry.repeats : 2];
    kept =
      own &&
      cad.combine(
        'union',
        Array.from({ length }, (_, n) => (n ? cad.imageOf(own, symmetry, n) : own)),
      );
  }
  return { domain: exact({ difference: [study.designSpace, ...(study.avoid ?? [])] }, domain), keep: kept };
}
