/**
 * The container of all blob formats: a row of sections, each a little-endian uint32 length and that many bytes
 * of zlib data. The first holds JSON. The others hold signed integers as zigzag LEB128, or little-endian singles.
 */
import { constants, deflateSync, inflateSync, type ZlibOptions } from 'node:zlib';
import { limits } from '../../src-shared/limits.ts';

/** Stored data that fails its checksum or has the wrong length. */
export class DamagedDataError extends Error {}

const WRONG_LENGTH = 'a stored list has the wrong length';

/** Prediction residuals have runs and a skewed spread, but hardly any repeated phrases to search for. */
const RESIDUALS: ZlibOptions = { strategy: constants.Z_RLE, memLevel: 9 };
export const PATTERNS: ZlibOptions = { level: 2, memLevel: 9 };

/** Shared by all writers, as a section is packed before the next begins. */
let scratch = Buffer.alloc(0);
let spare = new Int32Array();

/** Room for the values of one section, valid until the next call. It spares the garbage collector. */
export function spareIntegers(count: number): Int32Array {
  if (spare.length < count) spare = new Int32Array(Math.ceil(1.25 * count));
  return spare.subarray(0, count);
}

/** Returns the number of bytes. */
function writeCodes(values: Int32Array, bytes: Uint8Array): number {
  let end = 0;
  for (let i = 0; i < values.length; i++) {
    let code = (values[i] << 1) ^ (values[i] >> 31);
    for (; code & ~127; code >>>= 7) bytes[end++] = code | 128;
    bytes[end++] = code;
  }
  return end;
}

export class SectionWriter {
  readonly #parts: Uint8Array[] = [];

  constructor(header: object) {
    this.#add(Buffer.from(JSON.stringify(header)), PATTERNS);
  }

  integers(values: Int32Array, compression = RESIDUALS): void {
    if (scratch.length < 5 * values.length) scratch = Buffer.allocUnsafe(6 * values.length);
    this.#add(scratch.subarray(0, writeCodes(values, scratch)), compression);
  }

  /** They would hardly shrink, so zlib only adds its checksum. */
  singles({ buffer, byteOffset, byteLength }: Float32Array): void {
    this.#add(new Uint8Array(buffer, byteOffset, byteLength), { level: 0 });
  }

  finish(): Uint8Array {
    return Buffer.concat(this.#parts);
  }

  #add(bytes: Uint8Array, compression: ZlibOptions): void {
    const packed = deflateSync(bytes, { ...compression, chunkSize: 1 << 17 });
    const length = Buffer.alloc(4);
    length.writeUInt32LE(packed.length);
    this.#parts.push(length, packed);
  }
}

export class SectionReader<Header> {
  readonly header: Header;
  #rest: Buffer;

  constructor(blob: Uint8Array) {
    this.#rest = Buffer.from(blob.buffer, blob.byteOffset, blob.byteLength);
    const text = this.#next().toString();
    try {
      this.header = { ...JSON.parse(text) };
    } catch (cause) {
      throw new DamagedDataError('a stored header cannot be read', { cause });
    }
  }

  integers(count: number): Int32Array {
    const bytes = this.#next();
    if (!Number.isInteger(count) || count < 0 || count > bytes.length)
      throw new DamagedDataError(WRONG_LENGTH);
    const values = new Int32Array(count);
    let at = 0;
    for (let i = 0; i < count; i++) {
      let byte = bytes[at++];
      let code = byte & 127;
      for (let shift = 7; byte > 127; shift += 7) code |= ((byte = bytes[at++]) & 127) << shift;
      values[i] = (code >>> 1) ^ -(code & 1);
    }
    if (at !== bytes.length) throw new DamagedDataError(WRONG_LENGTH);
    return values;
  }

  singles(count: number): Float32Array {
    const bytes = this.#next();
    if (bytes.length !== 4 * count) throw new DamagedDataError(WRONG_LENGTH);
    return new Float32Array(Uint8Array.from(bytes).buffer);
  }

  #next(): Buffer {
    try {
      const end = 4 + this.#rest.readUInt32LE();
      const bytes = inflateSync(this.#rest.subarray(4, end), {
        chunkSize: 1 << 17,
        maxOutputLength: limits.unpackedBytes,
      });
      this.#rest = this.#rest.subarray(end);
      return bytes;
    } catch (cause) {
      throw new DamagedDataError('stored data fails its checksum', { cause });
    }
  }
}
