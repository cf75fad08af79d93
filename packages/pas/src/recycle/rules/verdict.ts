import type { Status } from "@fundline/shared";
import type { Effect } from "../../books/rules/contract.ts";
import { NOTHING } from "../../books/rules/rule.ts";
import type { Entered } from "../../cards/entered.ts";
import type { Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import type { Amendment } from "./amendment.ts";
import type { Batch, BatchHeading } from "./batches.ts";
import type { Waiting } from "./recycle-file.ts";

/** A line that has been read and edited, and waits to be decided. */
export interface Item {
  readonly line: number;
  readonly entered: Entered;
  /** Undefined for a batch header or an unknown TAC. */
  readonly transaction: Transaction | undefined;
  readonly edits: readonly Finding[];
  /** Absent unless it comes from the recycle file. */
  readonly waiting?: Waiting;
}

export interface NewItem extends Item {
  readonly ordinal: number;
}

export interface RetriedItem extends Item {
  readonly waiting: Waiting;
}

export interface Verdict {
  readonly item: Item;
  readonly batch: BatchHeading;
  /** `header` for a batch header, which is no transaction. */
  readonly status: Status | "header";
  readonly findings: readonly Finding[];
  readonly effects: readonly Effect[];
  /** What a correction did. */
  readonly amendments?: readonly Amendment[];
}

export function verdict(
  item: Item,
  batch: Batch,
  status: Verdict["status"],
  findings: readonly Finding[],
  effects: readonly Effect[] = NOTHING,
): Verdict {
  return { item, batch, status, findings, effects };
}
