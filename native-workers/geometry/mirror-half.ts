import { dot, normalize, pointAt, scale, subtract, type Vec3 } from '../../src-shared/vector.ts';
import { between, diagonalOf } from './measure.ts';

export interface Triangles {
  positions: Float64Array;
  triangles: Int32Array;
}

/**
 * Makes a nearly symmetric closed surface exactly so: one half, and its mirror image. The half is cut a little
 * short of the plane, clear of every vertex, and its rim is drawn to the plane; so the result is always manifold.
 */
export function mirrorHalf(
  { positions, triangles }: Triangles,
  plane: { point: Vec3; normal: Vec3 },
): Triangles {
  const normal = normalize(plane.normal);
  const heights = Array.from({ length: positions.length / 3 }, (_, v) =>
    dot(subtract(pointAt(positions, v), plane.point), normal),
  );
  const level = clearLevel(heights, (0.2 * diagonalOf(positions)) / Math.sqrt(heights.length));
  const out: number[] = [];
  const images = new Map<number, [number, number]>();
  /** A vertex (a = b) or the cut of an edge, and its image. */
  const pair = (a: number, b: number): [number, number] => {
    const key = a * heights.length + b;
    let found = images.get(key);
    if (!found) {
      const t = a === b ? 0 : (heights[a] - level) / (heights[a] - heights[b]);
      const point = between(pointAt(positions, a), pointAt(positions, b), t);
      const lowered = (by: number): number => out.push(...subtract(point, scale(normal, by))) / 3 - 1;
      const own = lowered(a === b ? 0 : level);
      images.set(key, (found = [own, a === b ? lowered(2 * heights[a]) : own]));
    }
    return found;
  };
  const faces: number[] = [];
  for (let t = 0; t < triangles.length; t += 3) {
    const polygon: [number, number][] = [];
    for (let k = 0; k < 3; k++) {
      const [a, b] = [triangles[t + k], triangles[t + ((k + 1) % 3)]];
      if (heights[a] > level) polygon.push(pair(a, a));
      if (heights[a] > level !== heights[b] > level)
        polygon.push(heights[a] > level ? pair(a, b) : pair(b, a));
    }
    for (let k = 2; k < polygon.length; k++) {
      faces.push(
        polygon[0][0],
        polygon[k - 1][0],
        polygon[k][0],
        polygon[0][1],
        polygon[k][1],
        polygon[k - 1][1],
      );
    }
  }
  return { positions: Float64Array.from(out), triangles: Int32Array.from(faces) };
}

/** The middle of the widest gap between the heights from 0 to `most`. */
function clearLevel(heights: number[], most: number): number {
  const near = [0, ...heights.filter((height) => height > 0 && height < most).sort((a, b) => a - b), most];
  let widest = 1;
  for (let i = 2; i < near.length; i++)
    if (near[i] - near[i - 1] > near[widest] - near[widest - 1]) widest = i;
  return (near[widest] + near[widest - 1]) / 2;
}
