/** The content of a file. It can be read more than once, and its pieces may be of any size. */
export type Bytes = () => AsyncIterable<Uint8Array>;

export function bytesOf(content: Uint8Array | string): Bytes {
  const whole = typeof content === "string" ? Buffer.from(content) : content;
  return async function* () {
    yield whole;
  };
}
