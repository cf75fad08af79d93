import type {
  Catalogue,
  Cells,
  Day,
  Input,
  Month,
  Outcome,
  Report,
  Pages,
  TableChange,
  TableDefinition,
  TableProblem,
  TableRows,
  Tally,
} from "@fundline/shared";
import type { Approval, DecideCommand, DecisionResult, Proposal } from "./approvals/terms.ts";
import type { Connection, Queryable } from "./database.ts";
import type { Migrations } from "./migrate.ts";
import type { Content } from "./pipeline/stored-bytes.ts";
import type { Routine, Step } from "./routines.ts";
import type { Settings } from "./settings.ts";

/**
 * All that the services know of a system. `Body` is a chunk as intake cuts it, `Findings` is what
 * the edits found in it, and `Summary` is the little that other chunks need to know of it. All
 * three are stored as JSON.
 */
export interface System<Body = unknown, Findings = unknown, Summary = unknown> {
  readonly name: string;
  /** What its files look like, for the refusal of a file that no system recognises. */
  readonly takes: string;
  readonly migrations: Migrations;
  readonly catalogue: Catalogue;
  readonly tables: readonly TableDefinition[];
  /** False if `check` can make all of its edits with no database. */
  readonly editsNeedTables?: boolean;
  /** Whether it refuses what is not its sender's office's. If not, it takes no file from a sender held to one. */
  readonly holdsToOffice?: boolean;
  /** Where its records are confidential: what gives them away in a file that is not laid out as its own. */
  readonly traces?: {
    /** Tried on another system's chunk, as JSON. The file is then refused whole. */
    readonly sure: RegExp;
    /** Tried on the lines of a refused file, whose reason is then kept from those who are barred. */
    readonly slight: RegExp;
  };
  /** Where input waits for a later cycle, if not on "the recycle file". */
  readonly waitingPlace?: string;
  /** Whether each reading of its reports and exports goes in the audit trail. */
  readonly confidential?: boolean;
  readonly exports: Readonly<Record<string, Export>>;
  readonly textExports?: Readonly<Record<string, TextExport>>;
  readonly reports?: readonly ReportDefinition[];
  /** Its steps in each master-control routine, and the parts of them that an operator may omit. */
  readonly routines?: Partial<
    Record<Routine, { steps: readonly Step[]; parts: readonly string[] }>
  >;

  /** Intake. Undefined if the file is not this system's. */
  split(input: Input): Promise<AsyncIterable<Chunk<Body>> | undefined>;
  /** Intake. Whether the file stops where its own control records say that there is more. */
  stopsShort(input: Input): Promise<boolean>;
  /**
   * What a chunk holds that is kept from a reader of this system's files, who may be held to an
   * office. Without it, a file's original counts as unread.
   */
  exposures?(body: Body, office: string | undefined, db: Queryable): Promise<Iterable<Exposure>>;
  /** Edit. There is no `db` when `check` runs before there are any books. */
  editor(db: Queryable | undefined, sender: Sender): Promise<Editor<Body, Findings, Summary>>;
  /**
   * Update: consecutive chunks of one file, inside the writer's transaction. What is only staged
   * is left out of the tally, and counted in the `fileTallies` of the command that applies it.
   */
  post(
    writing: Writing,
    file: PostedFile<Summary>,
    chunks: AsyncIterable<EditedChunk<Body, Findings>>,
  ): Promise<Tally>;
  /** Update: the end of a cycle, or a command of the system's own. */
  run(writing: Writing, command: Command): Promise<CommandResult>;
  /** Update: its own kinds of approval. Any other is a command that waits, and is run when approved. */
  readonly approvals?: Readonly<Record<string, ApprovalKind>>;
  /**
   * Update: its commands that may need a second person, by type. Each is given the result of a
   * rehearsal, and says what to ask. A command waits anyway if it changes a table that steers money.
   */
  readonly guarded?: Readonly<Record<string, (result: unknown) => Asking | undefined>>;
  /** The latest date under which its books were written. */
  booksDate?(db: Queryable): Promise<Day | undefined>;
  /** Update: why these changes may not be made. `tables` is how the tables would then stand. */
  vetTableChanges(
    tx: Queryable,
    table: string,
    changes: readonly TableChange[],
    tables: TableRows,
  ): Promise<TableProblem[]>;
  /** Reports: the files that a task asks for, from one snapshot. */
  produce(tx: Connection, request: unknown, submission: Submission): AsyncIterable<Output>;
  /** Reports: of the permanent file that a task has made. */
  readonly paymentFiles?: {
    /** What it pays, for its receipt. Books that lose the file are given these back. */
    itemsOf(tx: Connection, request: unknown, by: Submission): AsyncIterable<readonly object[]>;
    /** Why some of that may have been paid before a restore, or should no longer go. */
    doubtAbout(
      db: Queryable,
      request: unknown,
      by: Submission,
      settings: Settings,
    ): Promise<string | undefined>;
  };

  /** Intake: the payments that these submissions' lines have put on a schedule. */
  paidFrom?(tx: Connection, submissions: readonly number[]): Promise<readonly LeftPayment[]>;
  /** The batch of each payment that waits for a person because a file changed, by that file. */
  waitingOnChanges?(db: Queryable): Promise<ReadonlyMap<number, readonly string[]>>;

  /**
   * With `fromLine`, a person is paging through them: a system may save itself reading the earlier
   * ones, and may give a subject to those with no message too.
   */
  outcomes(
    tx: Connection,
    submissionId: number,
    only?: "troubled",
    fromLine?: number,
  ): AsyncIterable<OutcomePage>;
  /** `progress` is told how far a long check has got. */
  verify(
    tx: Connection,
    progress?: (step: string) => void,
    beside?: Beside,
  ): AsyncIterable<Verification>;
  status(db: Queryable): Promise<Record<string, string | number>>;
}

/** Runs checks that need no others' results: at once, if another connection sees the same books, or else when asked. */
export type Beside = (
  checks: (tx: Connection) => AsyncIterable<Verification>,
) => AsyncIterable<Verification>;

/** How one kind of approval is decided, once the decider has been found fit. */
export interface ApprovalKind {
  /** Whether it is decided on the books' own date, and not on the date when it was asked for. */
  readonly onBooksDate?: boolean;
  /** Whether a cycle follows, to try what waits. */
  readonly startsCycle?: boolean;
  /** Records the decision, and acts on it. */
  decide(
    writing: Writing,
    approval: Approval,
    command: DecideCommand,
  ): Promise<CommandResult & { result: DecisionResult }>;
}

export interface Asking extends Pick<Proposal, "kind" | "summary" | "details"> {
  readonly subject?: string;
  /** Laid over the rehearsal's result, to say that nothing was done. */
  readonly undone: object;
}

export interface LeftPayment {
  readonly line: number;
  readonly what: string;
}

/** Whole bank accounts or TINs; lines of an office that is not the reader's; or what could be anything. */
export type Exposure = "accounts" | "other-office" | "unread";

export interface Chunk<Body> {
  readonly records: number;
  readonly body: Body;
}

export interface EditedChunk<Body, Findings> {
  readonly body: Body;
  readonly findings: Findings;
}

/** Who sent something, and when it is processed. */
export interface Sender {
  readonly processingDate: Day;
  readonly submittedBy: string;
  /** Whether `submittedBy` is a user who proved it, by a session or a token. */
  readonly byUser?: boolean;
  /** The one office that the sender may speak for. */
  readonly office?: string | null;
  /** The systems that the sender may not send files to. */
  readonly barredFrom?: readonly string[];
  /** Whether what it sends was done elsewhere, so that none of it is to be paid. */
  readonly history?: boolean;
}

export interface Editor<Body, Findings, Summary> {
  edit(body: Body): { findings: Findings; summary: Summary };
  /** What `check` shows: each transaction's outcome if nothing but the edits stood in its way. */
  preview(
    file: PostedFile<Summary>,
    chunks: AsyncIterable<EditedChunk<Body, Findings>>,
    settings: Settings,
  ): AsyncIterable<OutcomePage>;
}

export interface Submission extends Sender {
  readonly id: number;
  readonly turn: number;
  readonly cycleId: number | null;
  readonly system: string | null;
  readonly fileId: number | null;
  readonly fileName: string | null;
  readonly command: Command | null;
  readonly state: "received" | "ready" | "done" | "rejected" | "set-aside";
  readonly problem: string | null;
  /** What a person sees in its file that intake did not read, each as a phrase. */
  readonly unread: readonly string[];
  /** Its file's last line, if that has no line end. */
  readonly unendedLine: number | null;
  readonly tally: Tally | null;
  readonly result: unknown;
}

/**
 * It is the same object for each commit that one writer makes of a file without a break, so what the
 * system had loaded at the end of the last is still true.
 */
export interface PostedFile<Summary> {
  readonly name: string;
  /** Of every chunk, so that a batch is judged whole however it was cut. */
  readonly summaries: readonly Summary[];
  /** The earlier file with the same bytes. */
  readonly duplicateOf?: { readonly name: string; readonly processingDate: Day };
}

/** One commit of the single writer. */
export interface Writing {
  readonly tx: Connection;
  readonly submission: Submission;
  readonly settings: Settings;
  /** Where the sender only approves what is being done: those who asked for it. */
  readonly askedBy?: readonly string[];
}

export interface Command {
  readonly type: string;
}

export interface CommandResult {
  readonly tally?: Tally;
  /** The whole tally of each staged file that the command applied, by submission. */
  readonly fileTallies?: ReadonlyMap<number, Tally>;
  readonly result?: unknown;
  /** Requests for `produce`, which are committed with the command's own work. */
  readonly tasks?: readonly object[];
}

export interface Output {
  /** Folders and file name under the outbox. */
  readonly path: readonly string[];
  readonly content: string | Content;
  /** A file with a title is listed in a manifest in its folder. */
  readonly title?: string;
  /** A payment file: it leaves once, by the agency's outbox, and is kept whatever the retention period. */
  readonly permanent?: boolean;
}

export interface ReportDefinition {
  readonly id: string;
  readonly title: string;
  readonly frequency: string;
  /** Whether, narrowed by `region`, it holds that region's data alone. */
  readonly regional: boolean;
  /** The names of the filters and options that it takes. */
  readonly filters: readonly string[];
  /** Other reports that are offered beside it, as CSV files of the same date or month. */
  readonly goesWith?: readonly { readonly id: string; readonly name: string }[];
  open(tx: Connection, request: ReportRequest): Promise<Report>;
}

export interface ReportRequest {
  readonly today: Day;
  /** With neither of these, a report shows things as they stand. */
  readonly asOf?: Day;
  readonly month?: Month;
  readonly filters: Readonly<Record<string, string>>;
  readonly maskAccounts?: boolean;
}

export interface OutcomePage {
  readonly outcomes: readonly Outcome[];
  /** Faults that belong to no transaction, such as a batch header with nothing after it. */
  readonly notices: readonly string[];
}

export interface Export {
  readonly columns: readonly string[];
  /** Whether it is of one month, and so needs a request. */
  readonly monthly?: boolean;
  rows(tx: Connection, request?: ExportRequest): Pages<Cells>;
  /** What the books lack for it, and its rows leave empty, each as a phrase. */
  gaps?(tx: Connection, request?: ExportRequest): Pages<string>;
}

export type ExportRequest = Pick<ReportRequest, "today" | "month">;

/** An export that is no table. */
export interface TextExport {
  readonly about: string;
  text(tx: Connection): AsyncIterable<string>;
}

export interface Verification {
  readonly check: string;
  readonly differences: readonly string[];
  /** What a person should know of, though it is no fault of the books. It fails nothing. */
  readonly notes?: readonly string[];
}
