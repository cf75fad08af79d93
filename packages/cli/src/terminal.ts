import { type ReportFormat, UserError, visible, visibleJson } from "@fundline/shared";

// All that a command says is written here, so that no text of a user's reaches a terminal as it is.

type Pieces = AsyncIterable<string | Uint8Array>;

/** Writes a result, and waits until it has been taken so that a long one needs no memory. */
function write(content: string | Uint8Array): Promise<void> {
  return new Promise((resolve) => process.stdout.write(content, () => resolve()));
}

/** A file or a pipe gets the exact content. */
export async function writeAll(pieces: Pieces, format: ReportFormat = "text"): Promise<void> {
  for await (const piece of process.stdout.isTTY ? forTerminal(pieces, format) : pieces)
    await write(piece);
}

/** The content with no control character but the ends of its own lines. CSV comes in whole rows. */
export async function* forTerminal(pieces: Pieces, format: ReportFormat): AsyncIterable<string> {
  for await (const piece of pieces) {
    if (typeof piece !== "string")
      throw new UserError(`a ${format} file cannot be shown here; give --out FILE`);
    const rows = format === "csv" ? piece.replace(/"[^"]*"/g, visible) : piece;
    yield rows.replace(/[^\n]+/g, visible);
  }
}

/** Prints lines for a person. */
export function print(...lines: readonly string[]): Promise<void> {
  return write(lines.map((line) => `${visible(line)}\n`).join(""));
}

export function printJson(values: readonly object[]): Promise<void> {
  return write(values.map((value) => `${visibleJson(JSON.stringify(value))}\n`).join(""));
}

export function complain(line: string): void {
  process.stderr.write(`fundline: ${visible(line)}\n`);
}

/** A fault that nobody foresaw. Its message may quote input; the calls that led to it are ours. */
export function complainWithStack(fault: unknown): void {
  const said = String(fault);
  const { stack = "", message = "" } = fault instanceof Error ? fault : {};
  const calls = stack.slice(stack.indexOf(message) + message.length).match(/^ +at .*/gm) ?? [];
  complain(said);
  process.stderr.write(calls.map((call) => `${visible(call)}\n`).join(""));
}

/** A mistake in the arguments, which may be file names. A suggestion keeps its own line. */
export function complainOfUsage(text: string): void {
  const lines = text.trimEnd().split(/\n(?=\(Did you mean [\w ,-]+\?\)$)/);
  process.stderr.write(lines.map((line) => `${visible(line)}\n`).join(""));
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
      process.stderr.write(isTTY ? `\r\x1b[K${visible(line)}` : `${visible(line)}\n`);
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
  label: string | (() => string),
  work: (progress: Progress) => Promise<T>,
): Promise<T> {
  const progress = startProgress();
  const startedAt = Date.now();
  const ticker = setInterval(
    () =>
      progress.show(
        `${typeof label === "string" ? label : label()}: ${Math.round((Date.now() - startedAt) / 1000)} s`,
      ),
    500,
  );
  try {
    return await work(progress);
  } finally {
    clearInterval(ticker);
    progress.end();
  }
}
