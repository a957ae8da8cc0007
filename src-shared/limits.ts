import { InputError } from './errors.ts';

const MEGABYTE = 2 ** 20;

/** Bounds on input, well above real use, so that a wrong file is refused before it exhausts the memory. */
export const limits = {
  studyBytes: 4 * MEGABYTE,
  geometryBytes: 500 * MEGABYTE,
  unpackedBytes: 500 * MEGABYTE,
  triangles: 5_000_000,
};

/** In mm. Doubles still resolve a nanometre here. */
export const MAX_COORDINATE = 1e9;
export const MAX_SHAPE_NESTING = 64;

export function checkSize(name: string, bytes: number, limit: number, what = 'the file'): void {
  if (bytes <= limit) return;
  const size = Math.ceil(bytes / MEGABYTE);
  throw new InputError(`${name}: ${what} is ${size} MB; the limit is ${limit / MEGABYTE} MB.`);
}

export function checkTriangleCount(name: string, count: number): void {
  if (count <= limits.triangles) return;
  const limit = limits.triangles.toLocaleString('en');
  throw new InputError(`${name}: more than the limit of ${limit} triangles. Export it more coarsely.`);
}
