/**
 * Where two bodies meet along one curve, each with chords of its own, their union has a ledge between every two
 * chords. Such faces keep their ids, which studies may name, but no list shows them and no click picks them.
 */
import { chordErrors } from '../geometry/faces.ts';
import { areaOf, cornersOf, diagonalOf, noiseOf } from '../geometry/measure.ts';
import type { Surface } from '../geometry/surface.ts';
import { edgeLength, labelCount, triangleOf, twinsOf } from '../geometry/topology.ts';

/** However coarse the chords, a face is real if it is wider than this share of the diagonal. */
const WIDEST = 1e-3;

/** Marks the faces of a Boolean's result that are narrower than the faces beside them are exact. */
export function withSlivers(surface: Surface): Surface {
  const { positions, triangles, faceIds } = surface;
  const faces = Array.from({ length: labelCount(faceIds) }, () => ({
    area: 0,
    border: 0,
    beside: new Set<number>(),
  }));
  faceIds.forEach((face, t) => (faces[face].area += areaOf(cornersOf(surface, t))));
  twinsOf(triangles).forEach((twin, h) => {
    const [own, other] = [faceIds[triangleOf(h)], faceIds[triangleOf(twin)]];
    if (twin < 0 || own === other) return;
    faces[own].border += edgeLength(surface, h);
    faces[own].beside.add(other);
  });
  const widthOf = (face: number): number => (2 * faces[face].area) / faces[face].border;
  const widest = WIDEST * diagonalOf(positions);
  const narrow = [...faces.keys()].filter((face) => widthOf(face) < widest);
  if (narrow.length === 0) return { positions, triangles, faceIds };

  const errors = chordErrors(surface);
  const noise = 5 * noiseOf(positions);
  const thin = new Set(
    narrow.filter((face) => {
      const [first = 0, second = 0] = [...faces[face].beside]
        .map((other) => errors[other])
        .sort((a, b) => b - a);
      return widthOf(face) < noise + first + second;
    }),
  );
  const slivers = new Map<number, number[]>();
  // One that lies among slivers alone takes their neighbours.
  for (let known = -1; known < slivers.size;) {
    known = slivers.size;
    for (const face of thin) {
      if (slivers.has(face)) continue;
      const beside = [...faces[face].beside];
      const real = beside.filter((other) => !thin.has(other));
      const around = real.length ? real : beside.flatMap((other) => slivers.get(other) ?? []);
      if (around.length) slivers.set(face, [...new Set(around)]);
    }
  }
  return { positions, triangles, faceIds, ...(slivers.size > 0 && { slivers }) };
}

/** The faces, and the slivers that would be pinholes among them. */
export function withEnclosedSlivers({ slivers }: Surface, faces: readonly number[]): Set<number> {
  const wanted = new Set(faces);
  for (const [sliver, around] of slivers ?? [])
    if (around.every((face) => wanted.has(face))) wanted.add(sliver);
  return wanted;
}
