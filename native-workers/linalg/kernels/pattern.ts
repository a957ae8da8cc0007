/** Sparsity patterns. A pattern is `starts` (one more than there are rows) and `columns`. */
import { at, int, Ints, MaybeInts, ownScratch, setInt } from '../../runtime/kernels/memory';

/**
 * Pattern of the product A·B, with ascending columns. B is a pattern or, if `bStarts` is 0, has `bWidth` columns in every
 * row. With `columns` 0 it writes each row's length to `starts[row + 1]`, and the row itself to `table` if it fits the
 * `room` that each has there. Otherwise it fills the rows. `marks` has `markCount` integers for each thread, all -1 before
 * the call.
 */
export function productPattern(
  from: i32,
  to: i32,
  aStarts: Ints,
  aColumns: Ints,
  bStarts: MaybeInts,
  bColumns: Ints,
  bWidth: i32,
  starts: Ints,
  columns: MaybeInts,
  table: Ints,
  room: i32,
  marks: Ints,
  markCount: i32,
): void {
  const seen = ownScratch(marks, 4 * markCount);
  // A row is gathered after the marks, so that a column can be written before it is known to be new.
  const list = at(seen, markCount >> 1, 4);
  for (let row = from; row < to; row++) {
    if (columns && int(starts, row + 1) - int(starts, row) <= room) {
      packRows(row, row + 1, table, room, starts, columns);
      continue;
    }
    let count = 0;
    for (let i = int(aStarts, row), end = int(aStarts, row + 1); i < end; i++) {
      const middle = int(aColumns, i);
      const last = bStarts ? int(bStarts, middle + 1) : (middle + 1) * bWidth;
      for (let j = bStarts ? int(bStarts, middle) : middle * bWidth; j < last; j++) {
        const column = int(bColumns, j);
        setInt(list, count, column);
        count += i32(int(seen, column) != row);
        setInt(seen, column, row);
      }
    }
    if (!columns) setInt(starts, row + 1, count);
    if (columns) sortInto(list, count, at(columns, int(starts, row), 4));
    else if (count <= room) sortInto(list, count, at(table, row, 4 * room));
  }
}

/** Runs as one chunk. Turns the rows' lengths, from `starts[1]` on, into their starts. */
export function sumLengths(_from: i32, rows: i32, starts: Ints): void {
  setInt(starts, 0, 0);
  for (let row = 1, sum = 0; row <= rows; row++) setInt(starts, row, (sum += int(starts, row)));
}

/** Copies the used places of a table's rows, which are `width` apart, into a pattern. */
export function packRows(from: i32, to: i32, table: Ints, width: i32, starts: Ints, columns: Ints): void {
  for (let row = from; row < to; row++)
    for (let i = int(starts, row), j = row * width, end = int(starts, row + 1); i < end; i++, j++)
      setInt(columns, i, int(table, j));
}

/** Places each of the distinct values by counting the smaller ones, which needs no unpredictable branch. */
function sortInto(list: usize, count: i32, out: usize): void {
  v128.store(at(list, count, 4), i32x4.splat(i32.MAX_VALUE));
  for (let i = 0; i < count; i++) {
    const value = i32x4.splat(int(list, i));
    let smaller = i32x4.splat(0);
    for (let j = 0; j < count; j += 4)
      smaller = i32x4.sub(smaller, i32x4.lt_s(v128.load(at(list, j, 4)), value));
    smaller = i32x4.add(smaller, v128.shuffle<i32>(smaller, smaller, 2, 3, 0, 1));
    setInt(out, i32x4.extract_lane(smaller, 0) + i32x4.extract_lane(smaller, 1), int(list, i));
  }
}

/**
 * Transposes a pattern of `rows` rows, given as for B above, into one of `width` rows. If `sources` is not 0 it
 * receives each entry's place in the original. Runs as one chunk.
 */
export function transposePattern(
  _from: i32,
  _to: i32,
  starts: MaybeInts,
  columns: Ints,
  rowWidth: i32,
  rows: i32,
  width: i32,
  outStarts: Ints,
  outColumns: Ints,
  sources: MaybeInts,
): void {
  const entries = starts ? int(starts, rows) : rows * rowWidth;
  memory.fill(outStarts, 0, 4 * (width + 1));
  for (let i = 0; i < entries; i++) setInt(outStarts, int(columns, i), int(outStarts, int(columns, i)) + 1);
  for (let i = 0; i < width; i++) setInt(outStarts, i + 1, int(outStarts, i + 1) + int(outStarts, i));
  for (let row = rows - 1, i = entries - 1; row >= 0; row--) {
    for (const first = starts ? int(starts, row) : row * rowWidth; i >= first; i--) {
      const place = int(outStarts, int(columns, i)) - 1;
      setInt(outStarts, int(columns, i), place);
      setInt(outColumns, place, row);
      if (sources) setInt(sources, place, i);
    }
  }
}
