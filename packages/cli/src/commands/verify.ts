import { counted } from "@fundline/shared";
import { type Storage, type Verification, verifySnapshot } from "@fundline/platform";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { print, printJson, withElapsed } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

const SHOWN_A_CHECK = 50;

interface VerifyOptions {
  readonly json?: boolean;
  /** To show only what failed, and the verdict after this label. */
  readonly brief?: string;
}

export function verify(options: VerifyOptions): Promise<ExitStatus> {
  return readingBooks((storage) => verifyBooks(storage, options));
}

export async function verifyBooks(
  storage: Storage,
  { json, brief = "" }: VerifyOptions = {},
): Promise<ExitStatus> {
  let found = 0;
  let step = "";
  await withElapsed(
    () => `Verifying${step && ` ${step}`}`,
    (progress) =>
      verifySnapshot(
        storage,
        storage.systems,
        async ({ system, check, differences, notes = [] }) => {
          found += differences.length;
          step = "";
          progress.end();
          const ok = differences.length === 0;
          const result = { system, check, ok, differences, notes };
          if (!brief || !ok) await (json ? printJson([result]) : print(...linesOf(result)));
        },
        (reached) => (step = reached),
      ),
  );
  if (!json)
    await print(
      brief +
        (found === 0
          ? "The books agree with the journal."
          : `${counted(found, "difference")} found.`),
    );
  return found === 0 ? ACCEPTED : REFUSED;
}

interface Result extends Required<Verification> {
  readonly system: string;
  readonly ok: boolean;
}

function linesOf({ system, check, ok, differences, notes }: Result): string[] {
  const details = [...firstOf(differences), ...firstOf(notes).map((note) => `note: ${note}`)];
  return [
    `${ok ? "ok    " : "FAILED"} ${system.toUpperCase()}: ${check}`,
    ...details.map((detail) => `         ${detail}`),
  ];
}

function firstOf(lines: readonly string[]): readonly string[] {
  const more = lines.length - SHOWN_A_CHECK;
  return more > 0 ? [...lines.slice(0, SHOWN_A_CHECK), `and ${more} more`] : lines;
}
