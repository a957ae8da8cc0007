/**
 * A casting's surface with its machined faces on the CAD. A mesh of elements cannot always have them there: an edge is
 * straightened to keep its elements valid, and a chamfer may be narrower than an element. A surface file is free of both.
 */
import { flatBoundary } from '../formats/boundary.ts';
import { EditableMesh } from '../geometry/editable-mesh.ts';
import { chordErrors } from '../geometry/faces.ts';
import { Fitting } from '../geometry/fitting.ts';
import { Gauge } from '../geometry/gauge.ts';
import { areaOf, centroidOf } from '../geometry/measure.ts';
import type { Triangles } from '../geometry/mirror-half.ts';
import { describePlace } from '../problem/describe.ts';
import type { CastingSkin } from './castability/skin.ts';

export interface MachinedSurface {
  surface: Triangles;
  warnings: string[];
}

/** In mm. A curved face is followed no closer than its own facets follow it. */
const TOLERANCE = 0.01;
/** The fitting aims at this share of that, as it measures a triangle at a few points only. */
const AIM = 0.8;

/** Four of the skin's triangles make one face of an element. */
const faceOf = (t: number): number => Math.floor(t / 4);

/** For each triangle of the `skin`; infinite on a cast face. */
function aimsOf(
  { domain, under, machined }: CastingSkin,
  mesh: EditableMesh,
  ofDomain: Uint8Array,
): number[] {
  const errors = chordErrors(domain);
  const besideMachined = new Set(
    mesh.fans.filter((fan) => fan.some((t) => machined[t])).flatMap((fan) => fan.map(faceOf)),
  );
  return Array.from(machined, (is, t) => {
    if (is) return Math.max(AIM * TOLERANCE, errors[domain.faceIds[under[t]]]);
    // A triangle that cuts across an edge of a machined face lies on neither side of it.
    return ofDomain[faceOf(t)] && besideMachined.has(faceOf(t)) ? AIM * TOLERANCE : Infinity;
  });
}

/** The `skin` is that of a quadratic mesh, and `ofDomain` marks those of its faces that stand for the design space's. */
export function withExactFaces(skin: CastingSkin, ofDomain: Uint8Array): MachinedSurface {
  const [mesh, gauge] = [new EditableMesh(skin), new Gauge(skin.domainQuery)];
  const fitting = new Fitting(mesh, gauge, aimsOf(skin, mesh, ofDomain));
  const strays = fitting
    .fit()
    .flatMap((t) => {
      const corners = fitting.cornersOf(t);
      const gap = gauge.triangleGap(corners);
      return gap > fitting.tolerances[t] / AIM ? { corners, gap } : [];
    })
    .sort((p, q) => q.gap - p.gap);
  const surface = flatBoundary({
    order: 1,
    positions: Float64Array.from(mesh.positions),
    boundary: Int32Array.from(mesh.liveTriangles().flatMap((t) => mesh.verticesOf(t))),
  });
  if (!strays.length) return { surface, warnings: [] };
  const area = strays.reduce((sum, { corners }) => sum + areaOf(corners), 0);
  const warning =
    `${+area.toPrecision(2)} mm² of the machined faces is off the CAD, by up to ${+strays[0].gap.toPrecision(2)} mm at ` +
    `${describePlace(centroidOf(strays[0].corners))}. A STEP solid has the exact faces.`;
  return { surface, warnings: [warning] };
}
