import { describeFault, holdsUpWork, publishedFaults, type Runtime } from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { complain, type Progress } from "./terminal.ts";

const LOOK_MS = 1000;

const STILL_SUBMITTED =
  "The work stays submitted. Once that is mended it goes on under `serve`, or with the next `process` or `run`.";

/** Tells the person who waits for work what keeps failing, and gives up when nothing has moved for too long. */
export function watchPatience({ db, faults, settings }: Runtime, progress: Progress) {
  const { patienceSeconds } = settings;
  const tooLongSince = (at: number) => performance.now() - at > patienceSeconds * 1000;
  const told = new Set<string>();
  let heardAt = performance.now();
  let movedAt = heardAt;
  let lookedAt = heardAt;
  let lastState: string | undefined;

  function tell(what: string, line: string): void {
    if (told.has(what)) return;
    told.add(what);
    progress.end();
    complain(`${line}. Still trying.`);
  }

  return {
    /** Postgres answered, and this is how the work stands. */
    async heard(state: string): Promise<void> {
      heardAt = performance.now();
      if (state !== lastState) movedAt = heardAt;
      lastState = state;
      if (heardAt - lookedAt < LOOK_MS) return;
      lookedAt = heardAt;
      for (const fault of [...faults.recurring(), ...(await publishedFaults(db))]) {
        if (!holdsUpWork(fault)) continue;
        tell(fault.what, describeFault(fault));
        if (fault.seconds >= patienceSeconds && tooLongSince(movedAt))
          throw new UserError(`${describeFault(fault)}. ${STILL_SUBMITTED}`);
      }
    },

    unheard({ message }: Error): void {
      if (tooLongSince(heardAt))
        throw new UserError(`A server cannot be used (${message}). ${STILL_SUBMITTED}`);
      progress.show(`Waiting for a server: ${message}`);
    },
  };
}
