import { GAUSS_DERIVATIVES, GAUSS_POINTS } from '../mesh/shape-functions.ts';
import type { PartMesh } from '../records.ts';

export type SolidMesh = Pick<PartMesh, 'order' | 'positions' | 'elements'>;

type Visit = (first: number, gradients: Float64Array, volume: number, shares: number[]) => void;

const CENTRE = [0.25, 0.25, 0.25, 0.25];

/**
 * Visits each integration point of each element with the place of the element's first node in `elements`, the
 * gradients of its shape functions (x, y, z for each), the point's volume, and its barycentric coordinates.
 */
export function forEachGaussPoint(mesh: SolidMesh, visit: Visit): void {
  (mesh.order === 1 ? visitLinear : visitQuadratic)(mesh, visit);
}

/** The gradients of the last three corners are the cross products of the edges from the first, over six volumes. */
function visitLinear({ positions: p, elements }: SolidMesh, visit: Visit): void {
  const g = new Float64Array(12);
  for (let first = 0; first < elements.length; first += 4) {
    const a = 3 * elements[first],
      b = 3 * elements[first + 1],
      c = 3 * elements[first + 2],
      d = 3 * elements[first + 3];
    const ex = p[b] - p[a],
      ey = p[b + 1] - p[a + 1],
      ez = p[b + 2] - p[a + 2];
    const fx = p[c] - p[a],
      fy = p[c + 1] - p[a + 1],
      fz = p[c + 2] - p[a + 2];
    const gx = p[d] - p[a],
      gy = p[d + 1] - p[a + 1],
      gz = p[d + 2] - p[a + 2];
    const x = fy * gz - fz * gy,
      y = fz * gx - fx * gz,
      z = fx * gy - fy * gx;
    const determinant = ex * x + ey * y + ez * z;
    const scale = 1 / determinant;
    g[0] = -(
      (g[3] = x * scale) +
      (g[6] = (gy * ez - gz * ey) * scale) +
      (g[9] = (ey * fz - ez * fy) * scale)
    );
    g[1] = -(
      (g[4] = y * scale) +
      (g[7] = (gz * ex - gx * ez) * scale) +
      (g[10] = (ez * fx - ex * fz) * scale)
    );
    g[2] = -(
      (g[5] = z * scale) +
      (g[8] = (gx * ey - gy * ex) * scale) +
      (g[11] = (ex * fy - ey * fx) * scale)
    );
    visit(first, g, determinant / 6, CENTRE);
  }
}

function visitQuadratic({ positions, elements }: SolidMesh, visit: Visit): void {
  const [width, points, derivatives] = [10, GAUSS_POINTS, GAUSS_DERIVATIVES];
  const gradients = new Float64Array(3 * width);
  // Rows of the Jacobian, and of its cofactors.
  const [j, c] = [new Float64Array(9), new Float64Array(9)];
  for (let first = 0; first < elements.length; first += width) {
    for (let point = 0, d = 0; point < points.length; point++, d += 3 * width) {
      for (let i = 0; i < 9; i++) j[i] = 0;
      for (let n = 1; n < width; n++) {
        for (let k = 0; k < 3; k++) {
          const x = positions[3 * elements[first + n] + k] - positions[3 * elements[first] + k];
          j[k] += derivatives[d + 3 * n] * x;
          j[3 + k] += derivatives[d + 3 * n + 1] * x;
          j[6 + k] += derivatives[d + 3 * n + 2] * x;
        }
      }
      for (let row = 0, a = 3, b = 6; row < 9; a = b, b = row, row += 3) {
        c[row] = j[a + 1] * j[b + 2] - j[a + 2] * j[b + 1];
        c[row + 1] = j[a + 2] * j[b] - j[a] * j[b + 2];
        c[row + 2] = j[a] * j[b + 1] - j[a + 1] * j[b];
      }
      const determinant = j[0] * c[0] + j[1] * c[1] + j[2] * c[2];
      for (let n = 0; n < 3 * width; n += 3) {
        for (let k = 0; k < 3; k++)
          gradients[n + k] =
            (derivatives[d + n] * c[k] +
              derivatives[d + n + 1] * c[3 + k] +
              derivatives[d + n + 2] * c[6 + k]) /
            determinant;
      }
      visit(first, gradients, determinant / (6 * points.length), points[point]);
    }
  }
}
