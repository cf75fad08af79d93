import type { Cents, Day, Month } from "@fundline/shared";
import type { Connection } from "./database.ts";
import type { Writing } from "./system.ts";

/** How one system has another pay, without knowing its formats or touching its tables. */
export interface Payer {
  /** Submits a batch in the caller's cycle and transaction. Gives each request's line in it. */
  submit(
    writing: Writing,
    name: string,
    requests: readonly (PaymentRequest & Received)[],
  ): Promise<SubmittedLine[]>;
  /** What has become of each line, now or by a processing date. */
  follow(tx: Connection, lines: readonly SubmittedLine[], asOf?: Day): Promise<PaymentState[]>;
  /** The lines whose payments something has befallen. Any other, once paid, stays paid. */
  disturbed(tx: Connection): Promise<SubmittedLine[]>;
}

export interface PaymentRequest {
  readonly program: string;
  readonly year: string | undefined;
  readonly project: string;
  readonly document: string;
  readonly amount: Cents;
  /** The part of the amount that is charged and not paid out. */
  readonly offset: Cents;
}

interface Received {
  /** The submission that brought what is to be paid. */
  readonly receivedIn: number;
  /** The month that it bills, by which it is known if it comes again under another document. */
  readonly month: Month;
}

export interface SubmittedLine {
  readonly submissionId: number;
  readonly line: number;
}

export interface PaymentState {
  /**
   * `withdrawn` was stopped by a person, and `returned` went out and came back: neither is paid
   * unless a person acts. `dropped` was never looked at, and may be submitted again.
   */
  readonly state: "queued" | "held" | "posted" | "paid" | "returned" | "withdrawn" | "dropped";
  readonly reason?: string;
  /** What stands charged to the project, and what went out. */
  readonly posted?: Cents;
  readonly paid?: Cents;
  readonly schedule?: string;
  /** The project that it is for, where a person has made that another than the request's. */
  readonly movedTo?: Pick<PaymentRequest, "program" | "project">;
}
