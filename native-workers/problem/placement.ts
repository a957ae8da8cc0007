/** Where a study's lattice goes, and the symmetry that it must allow. */
import { studyError } from '../../src-shared/errors.ts';
import type { Symmetry } from '../../src-shared/study.ts';
import {
  add,
  cross,
  dot,
  length,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../src-shared/vector.ts';
import { withFlushFacesDrawnOut } from '../geometry/flush.ts';
import { centroidOf, cornersOf } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { buildTriangleTree, TreeQuery } from '../geometry/triangle-tree.ts';
import { placeLattice } from '../levelset/lattice.ts';
import type { Model } from '../model/model.ts';
import type { Lattice } from '../records.ts';

/** Cosines within this of 0 or 1 count as square or parallel. */
const ANGLE_TOLERANCE = 1e-4;
/** The design space may differ from its image by this many cells, and between its vertices, where the facets differ, by that many. */
const [IMAGE_TOLERANCE, FACET_TOLERANCE] = [0.05, 0.5];

const cosineOf = (a: Vec3, b: Vec3): number => Math.abs(dot(normalize(a), normalize(b)));
const isParallel = (a: Vec3, b: Vec3): boolean =>
  length(cross(normalize(a), normalize(b))) < 1.5 * ANGLE_TOLERANCE;

export function latticeFor(model: Model, size: number): Lattice {
  const { symmetry = [] } = model.study;
  symmetry.forEach((entry, i) => {
    const cause =
      contradiction(model, entry, symmetry.slice(0, i), size) ?? asymmetry(model.domain, entry, size);
    if (cause) throw studyError(['symmetry', i], cause);
  });
  const along = model.study.casting?.draw?.direction ?? symmetry.find((entry) => 'axis' in entry)?.axis;
  return placeLattice(
    model.domain,
    size,
    symmetry.filter((entry) => 'normal' in entry),
    along,
  );
}

/** With the draw, or with the entries before it. */
function contradiction(
  { study }: Model,
  entry: Symmetry,
  before: Symmetry[],
  size: number,
): string | undefined {
  const draw = study.casting?.draw;
  if ('axis' in entry) {
    if (before.some((other) => 'axis' in other)) return 'a shape can repeat round one axis only.';
    return draw && !isParallel(entry.axis, draw.direction)
      ? 'the shape can repeat only round an axis along the draw direction.'
      : undefined;
  }
  const { normal, point } = entry;
  if (before.some((other) => 'normal' in other && cosineOf(normal, other.normal) > ANGLE_TOLERANCE))
    return 'mirror planes must be square to each other.';
  if (
    draw &&
    cosineOf(normal, draw.direction) > ANGLE_TOLERANCE &&
    (!isParallel(normal, draw.direction) || draw.mould === 'single')
  )
    return 'this plane contradicts the draw direction. It must contain that direction or, for a split mould, be square to it.';
  const repeats = study.symmetry?.find((other) => 'axis' in other);
  if (!repeats || isParallel(normal, repeats.axis)) return undefined;
  const offset = Math.abs(dot(normalize(normal), subtract(repeats.point, point)));
  return cosineOf(normal, repeats.axis) > ANGLE_TOLERANCE || offset > IMAGE_TOLERANCE * size
    ? 'this plane must contain the axis that the shape repeats round, or be square to it.'
    : undefined;
}

const cornersAndCentres = (surface: Surface): Vec3[] => [
  ...Array.from({ length: surface.positions.length / 3 }, (_, v) => pointAt(surface.positions, v)),
  ...Array.from(surface.faceIds, (_, t) => centroidOf(cornersOf(surface, t))),
];

function asymmetry(domain: Surface, entry: Symmetry, size: number): string | undefined {
  const query = new TreeQuery(buildTriangleTree(domain.positions, domain.triangles, 3 * size));
  // The floor of a slot has no image, although each of its corners has one on a wall.
  const [own, images] = [domain, imageOf(domain, entry, 1)].map(cornersAndCentres);
  for (const [n, image] of images.entries()) {
    query.closest(...image, (3 * n < domain.positions.length ? IMAGE_TOLERANCE : FACET_TOLERANCE) * size);
    if (query.triangle >= 0) continue;
    const place = own[n].map((x) => +x.toPrecision(5)).join(', ');
    return 'axis' in entry
      ? `the design space, less the avoided regions, does not repeat ${entry.repeats} times round this axis: its point (${place}) has no image.`
      : `the design space, less the avoided regions, is not symmetric about this plane: its point (${place}) has no mirror image.`;
  }
  return undefined;
}

/** The mirror image, or the surface turned by so many sectors. */
function imageOf(surface: Surface, entry: Symmetry, sectors: number): Surface {
  const way = normalize('axis' in entry ? entry.axis : entry.normal);
  const angle = 'axis' in entry ? (2 * Math.PI * sectors) / entry.repeats : 0;
  const positions = surface.positions.slice();
  for (let v = 0; v < positions.length / 3; v++) {
    const point = pointAt(positions, v);
    const arm = subtract(point, entry.point);
    const sideways = cross(way, arm);
    const move =
      'axis' in entry
        ? add(scale(sideways, Math.sin(angle)), scale(cross(way, sideways), 1 - Math.cos(angle)))
        : scale(way, -2 * dot(arm, way));
    positions.set(add(point, move), 3 * v);
  }
  const triangles =
    'axis' in entry ? surface.triangles : surface.triangles.map((_, i, all) => all[i + [0, 1, -1][i % 3]]);
  return { ...surface, positions, triangles };
}

/** In cells: a kept solid that ends in the design space's wall is taken so far beyond it. */
const BEYOND = 0.6;

/** The kept solid of an optimized part, with its images, for a lattice of that `size`. */
export function keptBodies({ keep, study, domain }: Model, size: number): Surface[] {
  return (study.symmetry ?? []).reduce(
    (bodies, entry) => {
      const images = Array.from({ length: 'axis' in entry ? entry.repeats - 1 : 1 }, (_, n) =>
        bodies.map((body) => imageOf(body, entry, n + 1)),
      );
      return [...bodies, ...images.flat()];
    },
    keep ? [withFlushFacesDrawnOut(keep, domain, BEYOND * size)] : [],
  );
}
