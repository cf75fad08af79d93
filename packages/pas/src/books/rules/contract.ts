import type { Catalogue, Cents, Day, Month, NonEmpty } from "@fundline/shared";
import type { Code, Finding } from "../../cards/findings.ts";
import type { Transaction } from "../../input/transaction.ts";
import type { Fund } from "../../tables/appropriations.ts";
import type { Program } from "../../tables/programs.ts";
import type { Standards, StandardTac } from "../../tables/standard-tacs.ts";
import type { Tables } from "../../tables/tables.ts";
import type { Tac } from "../../tables/tacs.ts";
import type { BalanceName, Balances, Level } from "./balances.ts";
import type { ControlRecord, Facts, Place, Records } from "./records.ts";
import type { Vacancies } from "./vacancies.ts";

// The terms between the core and the subjects: the books that a rule is given, and what it gives back.

/** The line of a submitted file that a transaction came from. */
export interface Source {
  readonly submissionId: number;
  readonly line: number;
  /** Whether another system sent it, to have a payment made. */
  readonly requested?: boolean;
  /** The last journal row that had posted when a person released it. */
  readonly releasedAfter?: number;
}

/** What the duplicate checks need of a posted transaction. */
export interface Posted {
  readonly seq: number;
  readonly submissionId: number;
  readonly line: number;
  readonly batch: string;
  readonly tac: string;
  readonly modifier: string;
  readonly place: Place;
  readonly document: string;
  readonly schedule: string;
  readonly amount: Cents;
  readonly effectiveOn: Day;
  readonly processedOn: Day;
  /** Its other entered fields, as JSON. */
  readonly details: string | null;
}

export interface JournalRow extends Omit<Posted, "seq"> {
  readonly month: Month;
  readonly entries: readonly Entry[];
  readonly postings: readonly Posting[];
  readonly movement: Balances;
  readonly facts: Facts | undefined;
}

/** The subjects' own files, such as the payees and the recycle file. Each subject adds its own. */
export interface Subsidiary {}

/** The part of the books that one commit needs, in memory. Deciding reads and changes only this. */
export interface Books extends Subsidiary {
  readonly rulebook: Rulebook;
  readonly tables: Tables;
  readonly today: Day;
  readonly openMonth: Month;
  readonly cycleId: number | null;
  /** The writer's turn. Absent in books that will not be stored. */
  readonly turn?: number | undefined;
  readonly records: Records;
  /** The number of the last journal row, written or not. */
  lastSeq: number;
  /** Recent transactions, by project and document. */
  readonly history: Map<string, NonEmpty<Posted>>;
  /** By project number, which is blank for the direct entries. */
  readonly precedents: Map<string, Precedent[]>;
  readonly fetched: Fetched;
  readonly changes: Changes;
  /** During a trial: how to take back each row that has been entered. */
  undo?: (() => void)[];
}

/** What has been looked up, whether or not it was found. */
export interface Fetched {
  readonly funds: Set<string>;
  /** In every one of `funds`. */
  readonly projects: Set<string>;
  /** For `history`: documents, each after its project, and the row after which a project's is whole. */
  readonly documents: Set<string>;
  readonly since: Map<string, number>;
  /** In the journal, by `unpadded` document. */
  readonly vacancies: Vacancies;
  /** The projects whose precedents are whole. */
  readonly precedents: Set<string>;
}

/** What is to be written. Each subject adds its own. */
export interface Changes {
  readonly journal: JournalRow[];
  readonly records: Set<ControlRecord>;
}

export type Precedent = Pick<
  JournalRow,
  "tac" | "modifier" | "place" | "document" | "month" | "postings" | "movement" | "facts"
>;

/** A financial transaction that reads well enough to be tried against the books. */
export interface Financial extends Transaction {
  readonly program: Program;
  readonly fund: Fund;
}

/** A debit and its credit. Since nothing else is ever posted, the ledger cannot be unbalanced. */
export interface Posting {
  readonly debit: string;
  readonly credit: string;
  readonly amount: Cents;
}

/** A recorded code of Appendix 4, such as 153G, with its unsigned amount. */
export interface Entry {
  readonly tac: string;
  readonly amount: Cents;
}

/** One case of a TAC's postings, for a signed amount. */
export interface LedgerEvent {
  readonly tac: Tac;
  readonly postingCase: string;
  readonly amount: Cents;
  /** For a transfer: whether it is of an earlier year's balance. */
  readonly isOldBalance?: boolean;
}

/** What a transaction would do to one record. It becomes one row of the journal. */
export interface Effect {
  readonly record: ControlRecord;
  readonly entries: readonly Entry[];
  readonly movement: Balances;
  readonly events: readonly LedgerEvent[];
  readonly facts?: Facts;
  /** For an entry on a fund's own record: the region whose ledger takes it. */
  readonly region?: string;
  /** Whether it only goes with the main effect, so that the entered amount and document are not its own. */
  readonly generated?: boolean;
  /** The transaction as the checks should see it, for an effect on another program's record. */
  readonly as?: Financial;
  /** The part of its schedule's total that Treasury has to move, where that is not all of it. */
  readonly inTransit?: Cents;
  /** What it does to the payments, once it has posted. */
  readonly alongside?: (posted: Posted, source: Source) => void;
}

export interface Proposal {
  readonly findings: readonly Finding[];
  readonly effects: readonly Effect[];
}

/** Says what a transaction would do, and why it may not. A rule changes nothing. */
export type Rule = (t: Financial, books: Books) => Proposal;

/** Looks over an effect, whichever rule proposed it. */
export type Check = (t: Financial, effect: Effect, books: Books) => readonly Finding[];

/** At one level, the balances that are `used` may not add up to more than those that `allow` them. */
export interface Control {
  readonly level: Level;
  /** Each of these, with the code for lowering it too far. Without a code, it may be lowered. */
  readonly allow: { readonly [Name in BalanceName]?: Code | null };
  /** Each of these, with the code for raising it too far. */
  readonly used?: { readonly [Name in BalanceName]?: Code };
  readonly when?: (t: Financial, record: ControlRecord, movement: Balances) => boolean;
}

/** Decides a transaction that makes no journal row, such as a change of address. It changes nothing if it refuses. */
export type Action = (
  t: Transaction,
  books: Books,
  given: { readonly line: number; readonly edits: readonly Finding[] },
) => readonly Finding[];

/** What a subject brings to deciding. All of it is pure. */
export interface SubjectRules {
  readonly tacs: readonly StandardTac[];
  readonly messages: Catalogue;
  /** By the name that its TACs give. */
  readonly rules?: Readonly<Record<string, Rule>>;
  readonly actions?: Readonly<Record<string, Action>>;
  /** Decides a transaction in the place of its own rule, or leaves it to that. */
  readonly instead?: (t: Financial, books: Books) => Proposal | undefined;
  /** Every effect must pass these, whichever subject's rule proposed it. */
  readonly controls?: readonly Control[];
  readonly checks?: readonly Check[];
  /** Has a last word on a transaction as a whole, and gives its findings as they then stand. */
  readonly review?: (
    t: Financial,
    findings: readonly Finding[],
    source: Source,
    books: Books,
  ) => readonly Finding[];
  /** Follows a financial transaction that has posted. */
  readonly posted?: (t: Transaction, effects: readonly Effect[], books: Books) => void;
  /** Its own part of the books, with nothing loaded, or with what it keeps of `earlier` ones. */
  readonly open?: (earlier?: Books) => Partial<Subsidiary> & { changes?: Partial<Changes> };
  /** Whether deciding a transaction needs its project's precedents. */
  readonly needsPrecedents?: (t: Transaction) => boolean;
}

/** All the subjects' rules together. The core knows the subjects only through this. */
export interface Rulebook<Of extends SubjectRules = SubjectRules> extends Standards {
  readonly subjects: readonly Of[];
  readonly rules: ReadonlyMap<string, Rule>;
  readonly actions: ReadonlyMap<string, Action>;
  readonly instead: NonNullable<SubjectRules["instead"]>;
  readonly checks: readonly Check[];
  readonly reviews: readonly NonNullable<SubjectRules["review"]>[];
}
