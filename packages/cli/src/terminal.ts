import { visible } from "@fundline/shared";

/** Writes a result, and waits until it has been taken so that a long one needs no memory. */
function write(content: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(content, () => resolve()));
}

export async function writeAll(pieces: AsyncIterable<string | Uint8Array>): Promise<void> {
  for await (const piece of pieces) await write(piece);
}

/** Prints lines for a person. */
export function print(...lines: readonly string[]): Promise<void> {
  return write(lines.map((line) => `${visible(line)}\n`).join(""));
}

export function printJson(values: readonly object[]): Promise<void> {
  return write(values.map((value) => `${JSON.stringify(value)}\n`).join(""));
}

export function complain(line: string): void {
  process.stderr.write(`fundline: ${visible(line)}\n`);
}

export interface Progress {
  show(line: string): void;
  end(): void;
}

/** Progress on standard error, once work has run long enough to need it. */
export function startProgress(): Progress {
  const { isTTY } = process.stderr;
  let nextAt = Date.now() + 1500;
  let shown = "";
  return {
    show(line) {
      if (Date.now() < nextAt || line === shown) return;
      process.stderr.write(isTTY ? `\r\x1b[K${line}` : `${line}\n`);
      shown = line;
      nextAt = Date.now() + (isTTY ? 100 : 3000);
    },
    end() {
      if (isTTY && shown) process.stderr.write("\r\x1b[K");
    },
  };
}

/** Shows the seconds that pass during `work`, which ends the progress line before it prints. */
export async function withElapsed<T>(
  label: string,
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  const progress = startProgress();
  const startedAt = Date.now();
  const ticker = setInterval(
    () => progress.show(`${label}: ${Math.round((Date.now() - startedAt) / 1000)} s`),
    500,
  );
  try {
    return await work(progress);
  } finally {
    clearInterval(ticker);
    progress.end();
  }
}
