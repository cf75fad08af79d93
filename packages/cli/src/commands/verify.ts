import { counted } from "@fundline/shared";
import { snapshot, type Storage, verifyStoredFiles } from "@fundline/platform";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { print, withElapsed } from "../terminal.ts";
import { readingBooks } from "./reading-books.ts";

const SHOWN_A_CHECK = 50;

export function verify(): Promise<ExitStatus> {
  return readingBooks(verifyBooks);
}

export async function verifyBooks({ db, systems }: Storage): Promise<ExitStatus> {
  const parts = [...systems, { name: "files", verify: verifyStoredFiles }];
  let found = 0;
  await withElapsed("Verifying", (progress) =>
    snapshot(db, async (tx) => {
      for (const part of parts) {
        for await (const { check, differences } of part.verify(tx)) {
          found += differences.length;
          const more =
            differences.length > SHOWN_A_CHECK
              ? [`and ${differences.length - SHOWN_A_CHECK} more`]
              : [];
          progress.end();
          await print(
            `${differences.length === 0 ? "ok    " : "FAILED"} ${part.name.toUpperCase()}: ${check}`,
            ...[...differences.slice(0, SHOWN_A_CHECK), ...more].map(
              (difference) => `         ${difference}`,
            ),
          );
        }
      }
    }),
  );
  await print(
    found === 0 ? "The books agree with the journal." : `${counted(found, "difference")} found.`,
  );
  return found === 0 ? ACCEPTED : REFUSED;
}
