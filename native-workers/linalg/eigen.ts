/** Eigenvalues and unit eigenvectors of a small symmetric matrix, least first, by Jacobi rotations. */
export function symmetricEigen(matrix: number[][]): { value: number; vector: number[] }[] {
  const a = matrix.map((row) => [...row]);
  const vectors = a.map((row, i) => row.map((_, j) => +(i === j)));
  for (let sweep = 0; sweep < 12; sweep++) {
    for (let p = 0; p < a.length; p++) {
      for (let q = p + 1; q < a.length; q++) {
        if (Math.abs(a[p][q]) <= 1e-18 * (Math.abs(a[p][p]) + Math.abs(a[q][q]))) continue;
        const angle = Math.atan2(2 * a[p][q], a[q][q] - a[p][p]) / 2;
        const [c, s] = [Math.cos(angle), Math.sin(angle)];
        for (const row of a) [row[p], row[q]] = [c * row[p] - s * row[q], s * row[p] + c * row[q]];
        for (const rows of [a, vectors]) {
          [rows[p], rows[q]] = [
            rows[p].map((x, k) => c * x - s * rows[q][k]),
            rows[p].map((x, k) => s * x + c * rows[q][k]),
          ];
        }
      }
    }
  }
  return vectors.map((vector, i) => ({ value: a[i][i], vector })).sort((one, two) => one.value - two.value);
}

/** Solves a small symmetric system that is positive or singular. What it leaves open is zero. */
export function solveSymmetric(matrix: number[][], right: number[]): number[] {
  const scales = matrix.map((row, i) => (row[i] > 0 ? row[i] ** -0.5 : 0));
  const solution = right.map(() => 0);
  for (const { value, vector } of symmetricEigen(
    matrix.map((row, i) => row.map((x, j) => x * scales[i] * scales[j])),
  )) {
    const amount =
      value > 1e-10 ? vector.reduce((sum, x, i) => sum + x * scales[i] * right[i], 0) / value : 0;
    vector.forEach((x, i) => (solution[i] += amount * x * scales[i]));
  }
  return solution;
}
