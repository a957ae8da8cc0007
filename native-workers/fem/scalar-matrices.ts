/** The mass and the stress stiffness of a mesh. Each has one value for all three directions of a pair of nodes. */
import type { Operator } from '../linalg/lobpcg.ts';
import { entryOf, type Pattern, ROW_CHUNK } from '../linalg/sparse.ts';
import { TET_EDGES } from '../mesh/shape-functions.ts';
import type { PartMesh } from '../records.ts';
import type { Doubles } from '../runtime/heap.ts';
import type { Pool } from '../runtime/pool.ts';
import { nodesPerElement } from './assembly.ts';
import { forEachGaussPoint } from './element-gradients.ts';

/** Tonnes in a kg, so that N, mm and seconds agree. */
export const TONNES = 1e-3;

const operatorOf =
  (pool: Pool, { rows, starts, columns }: Pattern, values: Doubles): Operator =>
  (x, out, count, stride) =>
    pool.kernel('multiplyScalar', rows, ROW_CHUNK, { starts, columns, values, x, out, count, stride });

/** ∫ Nᵢ·Nⱼ over a straight ten-node element of unit volume. Lumping it would give the corners negative masses. */
const CONSISTENT = Float64Array.from({ length: 100 }, (_, n) => {
  const [a, b] = [n % 10, Math.floor(n / 10)].map((node): number[] =>
    node < 4 ? [node] : [...TET_EDGES[node - 4]],
  );
  const shared = a.filter((corner) => b.includes(corner)).length;
  return (
    [
      [1, 6],
      [-6, -4],
      [8, 16, 32],
    ][a.length + b.length - 2][shared] / 420
  );
});

/** Adds to the upper half of an element's own matrix, at one integration point. */
type Integrand = (
  own: Float64Array,
  first: number,
  gradients: Float64Array,
  volume: number,
  shares: number[],
) => void;

function assembled(pool: Pool, mesh: PartMesh, pattern: Pattern, integrand: Integrand): Operator {
  const [width, { elements }] = [nodesPerElement(mesh), mesh];
  const [values, own] = [
    pool.fill(pool.heap.doubles(pattern.columns.length), 0),
    new Float64Array(width * width),
  ];
  let points = 0;
  forEachGaussPoint(mesh, (first, gradients, volume, shares) => {
    integrand(own, first, gradients, volume, shares);
    if (width === 10 && ++points % 4) return;
    for (let i = 0; i < width; i++)
      for (let j = 0; j < width; j++)
        values[entryOf(pattern, elements[first + i], elements[first + j])] +=
          own[i < j ? width * i + j : width * j + i];
    own.fill(0);
  });
  return operatorOf(pool, pattern, values);
}

/** In tonnes. A linear mesh has its mass at its nodes. Allocates on the heap. */
export function massMatrix(pool: Pool, mesh: PartMesh, pattern: Pattern): Operator {
  const density = 1e-9 * TONNES * mesh.material.density;
  if (mesh.order === 2) {
    return assembled(pool, mesh, pattern, (own, _, __, volume) => {
      for (let n = 0; n < 100; n++) own[n] += density * volume * CONSISTENT[n];
    });
  }
  const [{ rows }, { elements }] = [pattern, mesh];
  const [starts, masses] = [pool.heap.ints(rows + 1), pool.heap.doubles(rows).fill(0)];
  for (let n = 0; n <= rows; n++) starts[n] = n;
  forEachGaussPoint(mesh, (first, _, volume) => {
    for (let n = first; n < first + 4; n++) masses[elements[n]] += (density * volume) / 4;
  });
  return operatorOf(pool, { rows, starts, columns: starts }, masses);
}

/** −∫ ∇Nᵢ·σ·∇Nⱼ, which is positive under compression. The `stress` has six values a node. Allocates on the heap. */
export function softeningMatrix(
  pool: Pool,
  mesh: PartMesh,
  pattern: Pattern,
  stress: Float32Array,
): Operator {
  const [width, { elements }, s] = [nodesPerElement(mesh), mesh, new Float64Array(6)];
  return assembled(pool, mesh, pattern, (own, first, g, volume, l) => {
    s.fill(0);
    for (let n = 0; n < width; n++) {
      const shape =
        width === 4
          ? l[n]
          : n < 4
            ? l[n] * (2 * l[n] - 1)
            : 4 * l[TET_EDGES[n - 4][0]] * l[TET_EDGES[n - 4][1]];
      for (let k = 0; k < 6; k++) s[k] -= volume * shape * stress[6 * elements[first + n] + k];
    }
    for (let i = 0; i < width; i++) {
      const x = s[0] * g[3 * i] + s[3] * g[3 * i + 1] + s[5] * g[3 * i + 2],
        y = s[3] * g[3 * i] + s[1] * g[3 * i + 1] + s[4] * g[3 * i + 2],
        z = s[5] * g[3 * i] + s[4] * g[3 * i + 1] + s[2] * g[3 * i + 2];
      for (let j = i; j < width; j++)
        own[width * i + j] += x * g[3 * j] + y * g[3 * j + 1] + z * g[3 * j + 2];
    }
  });
}
