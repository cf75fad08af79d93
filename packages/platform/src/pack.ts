import { promisify } from "node:util";
import zlib from "node:zlib";

const FASTEST = { level: 1, chunkSize: 1 << 20 };

const deflateOffThread = promisify(zlib.deflate);
const inflateOffThread = promisify(zlib.inflate);

export const deflate = (bytes: Uint8Array | string): Promise<Buffer> =>
  deflateOffThread(bytes, FASTEST);

export const inflate = (bytes: Uint8Array, mostBytes?: number): Promise<Buffer> =>
  inflateOffThread(bytes, { ...FASTEST, maxOutputLength: mostBytes });

/** A value as deflated JSON: several times faster than leaving the compression to Postgres. */
export function pack(value: unknown): Promise<Buffer> {
  return deflate(JSON.stringify(value));
}

export async function unpack<T>(packed: Uint8Array): Promise<T> {
  return JSON.parse((await inflate(packed)).toString()) as T;
}
