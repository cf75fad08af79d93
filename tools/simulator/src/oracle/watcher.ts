import type { Entry, Line, Outcome } from "../drivers/driver.ts";
import type { Step } from "../script.ts";
import type { Check } from "../treasury/payment-file.ts";
import type { Daybook } from "./daybook.ts";
import type { Posted } from "./posted.ts";
import type { Charge } from "./projects.ts";

/** One rule's view of a life. Each part is called just before the daybook takes in what it is given. */
export interface Watcher {
  /** An entry of a close. */
  entered?(entry: Entry): void;
  posted?(posted: Posted): void;
  /** A line that did not post when it arrived. */
  held?(line: Line, step: Step): void;
  paid?(check: Check, charge: Charge, step: Step): void;
  stepped?(step: Step, outcome: Outcome): void;
}

export type Watch = (daybook: Daybook, breach: (particulars: string) => never) => Watcher;
