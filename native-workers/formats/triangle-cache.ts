/** Keeps the triangles of CAD files on disk, as making them takes seconds and every job is a new process. */
import { createHash } from 'node:crypto';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';

/** Beyond this, what was used longest ago is deleted. */
const MOST_BYTES = 200e6;
const DIGEST_BYTES = 32;

let folder: string | undefined;

/** Nothing is kept until this is called. */
export function keepTrianglesIn(path: string | undefined): void {
  folder = path;
}

const digestOf = (data: string | Uint8Array): Buffer => createHash('sha256').update(data).digest();

/** `key` holds all that the value depends on. A cache that cannot be read or written only costs the time to `make` it. */
export async function cached<Value>(
  key: string,
  make: () => Promise<Value>,
  isWorthKeeping: (value: Value) => boolean,
): Promise<Value> {
  if (!folder) return make();
  const path = join(folder, digestOf(key).toString('hex'));
  try {
    const stored = readFileSync(path);
    const body = stored.subarray(DIGEST_BYTES);
    utimesSync(path, new Date(), new Date());
    if (digestOf(body).equals(stored.subarray(0, DIGEST_BYTES))) return deserialize(body);
  } catch {
    // It is made anew.
  }
  const value = await make();
  try {
    if (isWorthKeeping(value)) store(folder, path, serialize(value));
  } catch {
    // It is made again next time.
  }
  return value;
}

function store(within: string, path: string, body: Buffer): void {
  mkdirSync(within, { recursive: true, mode: 0o700 });
  const unfinished = `${path}.${process.pid}`;
  writeFileSync(unfinished, Buffer.concat([digestOf(body), body]));
  renameSync(unfinished, path);
  const files = readdirSync(within).map((name) => ({ name, ...statSync(join(within, name)) }));
  let bytes = 0;
  for (const { name, size } of files.sort((a, b) => b.mtimeMs - a.mtimeMs))
    if ((bytes += size) > MOST_BYTES) rmSync(join(within, name), { force: true });
}
