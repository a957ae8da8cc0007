import type { TetMesh } from '../tet-mesh.ts';

function edgeLength(p: Float64Array, a: number, b: number): number {
  const x = p[3 * a] - p[3 * b],
    y = p[3 * a + 1] - p[3 * b + 1],
    z = p[3 * a + 2] - p[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

/** The dihedral angles that a refined mesh keeps to, in degrees. */
export const REFINED_ANGLES = [5, 171] as const;

/** The longest edge of the smallest element. */
export function finestSize({ positions, elements }: TetMesh): number {
  let finest = Infinity;
  for (let first = 0; first < elements.length; first += 4) {
    let longest = 0;
    for (let i = first; i < first + 3 && longest < finest; i++)
      for (let j = i + 1; j < first + 4; j++)
        longest = Math.max(longest, edgeLength(positions, elements[i], elements[j]));
    finest = Math.min(finest, longest);
  }
  return finest;
}
