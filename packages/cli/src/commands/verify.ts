import { counted } from "@fundline/shared";
import { snapshot, type Storage } from "@fundline/platform";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { withStorage } from "../home.ts";
import { print, startProgress } from "../terminal.ts";

const SHOWN_A_CHECK = 50;

export function verify(): Promise<ExitStatus> {
  return withStorage(verifyBooks);
}

export async function verifyBooks({ db, systems }: Storage): Promise<ExitStatus> {
  const progress = startProgress();
  const startedAt = Date.now();
  const ticker = setInterval(
    () => progress.show(`Verifying: ${Math.round((Date.now() - startedAt) / 1000)} s`),
    500,
  );
  let found = 0;
  try {
    await snapshot(db, async (tx) => {
      for (const system of systems) {
        for await (const { check, differences } of system.verify(tx)) {
          found += differences.length;
          const more =
            differences.length > SHOWN_A_CHECK
              ? [`and ${differences.length - SHOWN_A_CHECK} more`]
              : [];
          progress.end();
          await print(
            `${differences.length === 0 ? "ok    " : "FAILED"} ${system.name.toUpperCase()}: ${check}`,
            ...[...differences.slice(0, SHOWN_A_CHECK), ...more].map(
              (difference) => `         ${difference}`,
            ),
          );
        }
      }
    });
  } finally {
    clearInterval(ticker);
  }
  await print(
    found === 0 ? "The books agree with the journal." : `${counted(found, "difference")} found.`,
  );
  return found === 0 ? ACCEPTED : REFUSED;
}
