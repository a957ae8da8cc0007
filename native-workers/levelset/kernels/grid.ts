/** Values at points, on the grid of the cells' corners. */
import { at, double, Doubles, int, Ints, Singles } from '../../runtime/kernels/memory';

/**
 * Runs as one chunk. Shares the four `values` of each point among the corners of its cell.
 * `grid` has four singles for each of a block's 64 cell corners, and the lattice is `across` bricks in x and `along` in y.
 */
export function depositPoints(
  _from: i32,
  count: i32,
  points: Doubles,
  values: Singles,
  blockOf: Ints,
  across: i32,
  along: i32,
  grid: Singles,
): void {
  for (let n = 0; n < count; n++) {
    const value = v128.load(at(values, n, 16));
    if (!v128.any_true(value)) continue;
    const x = double(points, 3 * n),
      y = double(points, 3 * n + 1),
      z = double(points, 3 * n + 2);
    for (let k = i32(z); k <= i32(z) + 1; k++) {
      for (let j = i32(y); j <= i32(y) + 1; j++) {
        const line = (1.0 - abs(y - f64(j))) * (1.0 - abs(z - f64(k)));
        for (let i = i32(x); i <= i32(x) + 1; i++) {
          const block = int(blockOf, (i >> 2) + across * ((j >> 2) + along * (k >> 2)));
          if (block < 0) continue;
          const node = at(grid, 64 * block + (i & 3) + 4 * (j & 3) + 16 * (k & 3), 16);
          v128.store(
            node,
            f32x4.add(v128.load(node), f32x4.mul(value, f32x4.splat(f32(line * (1.0 - abs(x - f64(i))))))),
          );
        }
      }
    }
  }
}
