/** Typed access to arrays that are given by their address. */

/** A kernel declares its arrays as these, which tells its callers' type check what they hold. `Maybe` allows address 0. */
export type Bytes = usize;
export type Shorts = usize;
export type Ints = usize;
export type Singles = usize;
export type Doubles = usize;
export type MaybeBytes = usize;
export type MaybeInts = usize;
export type MaybeSingles = usize;
export type MaybeDoubles = usize;

/** Each thread has its own instance of the module, and so its own values of these. */
let thread: usize = 0;
/** WORKSPACE_BYTES for the thread alone, which start as zeros. */
export let space: usize = 0;

export function setThread(index: usize, workspace: usize): void {
  thread = index;
  space = workspace;
}

/** This thread's part of a scratch array that has `bytes` for every thread. */
export function ownScratch(scratch: usize, bytes: usize): usize {
  return scratch + thread * bytes;
}

export function fillBytes(from: i32, to: i32, array: usize, value: u8): void {
  memory.fill(array + from, value, to - from);
}

export function int(array: usize, index: i32): i32 {
  return load<i32>(array + ((index as usize) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + ((index as usize) << 2), value);
}

export function single(array: usize, index: i32): f32 {
  return load<f32>(array + ((index as usize) << 2));
}

export function setSingle(array: usize, index: i32, value: f32): void {
  store<f32>(array + ((index as usize) << 2), value);
}

export function double(array: usize, index: i32): f64 {
  return load<f64>(array + ((index as usize) << 3));
}

export function setDouble(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((index as usize) << 3), value);
}

export function addDouble(array: usize, index: i32, value: f64): void {
  setDouble(array, index, double(array, index) + value);
}

/** Address of item `index` of `bytes` each. */
export function at(array: usize, index: i32, bytes: usize): usize {
  return array + (index as usize) * bytes;
}

/** A 3 × 3 block of singles, stored by columns, times the three singles at `x`. The fourth lane is junk. */
export function blockTimes(block: usize, x: usize): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(block), v128.load32_splat(x)),
      f32x4.mul(v128.load(block, 12), v128.load32_splat(x, 4)),
    ),
    f32x4.mul(v128.load(block, 24), v128.load32_splat(x, 8)),
  );
}

/** As `blockTimes`, with the vector in a register. */
export function blockTimesLanes(block: usize, x: v128): v128 {
  return f32x4.add(
    f32x4.add(
      f32x4.mul(v128.load(block), v128.shuffle<f32>(x, x, 0, 0, 0, 0)),
      f32x4.mul(v128.load(block, 12), v128.shuffle<f32>(x, x, 1, 1, 1, 1)),
    ),
    f32x4.mul(v128.load(block, 24), v128.shuffle<f32>(x, x, 2, 2, 2, 2)),
  );
}

/** Stores three lanes and leaves the next four bytes alone, as another thread may own them. */
export function storeThree(address: usize, value: v128): void {
  v128.store64_lane(address, value, 0);
  v128.store32_lane(address, value, 2, 8);
}

export function sumThree(value: v128): f32 {
  return f32x4.extract_lane(value, 0) + f32x4.extract_lane(value, 1) + f32x4.extract_lane(value, 2);
}

export function squaredNorm(block: usize): f32 {
  const a = v128.load(block);
  const b = v128.load(block, 16);
  const sum = f32x4.add(f32x4.mul(a, a), f32x4.mul(b, b));
  return sumThree(sum) + f32x4.extract_lane(sum, 3) + single(block, 8) * single(block, 8);
}

/** For points of three doubles, the component of (b − a) × (c − a) that is normal to the axes i and j. */
export function normalOf(a: usize, b: usize, c: usize, i: i32, j: i32): f64 {
  return (
    (double(b, i) - double(a, i)) * (double(c, j) - double(a, j)) -
    (double(b, j) - double(a, j)) * (double(c, i) - double(a, i))
  );
}
