import { type Queryable, select, selectOne } from "@fundline/platform";
import {
  type Cents,
  columnsOf,
  type Day,
  type Message,
  monthOf,
  plainAmount,
  toMessage,
} from "@fundline/shared";
import { emptyBooks } from "../books/rules/books.ts";
import type { Entry } from "../books/rules/contract.ts";
import { loadFor, readOpenMonth } from "../books/store/books.ts";
import { readLastSeq } from "../books/store/journal.ts";
import { locate, readKey } from "../cards/entered.ts";
import { type FieldName, FIELDS, isFieldName, isSecret } from "../cards/fields.ts";
import type { Code } from "../cards/findings.ts";
import { enteredTotals, type Totals } from "../input/control-totals.ts";
import { isGrouped } from "../input/groups.ts";
import { readTransaction, type Transaction } from "../input/transaction.ts";
import type { Correction } from "../recycle/rules/amendment.ts";
import { correct } from "../recycle/rules/corrections.ts";
import { HEADER_LINE, type Waiting, waitsForPerson } from "../recycle/rules/recycle-file.ts";
import {
  loadCorrectionTargets,
  OLDEST_FIRST,
  SELECT_WAITING,
  toWaiting,
  type WaitingRow,
} from "../recycle/store/recycle.ts";
import { asEntered } from "../cards/as-entered.ts";
import { RULEBOOK } from "../subjects.ts";
import type { Tables } from "../tables/tables.ts";
import { retriedItem, retry } from "../writer/rules/cycle.ts";
import type { Slice, Source } from "./projects.ts";

export interface WaitingField {
  readonly name: string;
  /** As a person would type it, where it can be read. */
  readonly value: string;
  readonly columns?: string;
  readonly expected: string;
}

export interface WaitingLine extends Source {
  readonly batch: string;
  readonly arrivedOn: Day;
  readonly tac: string;
  readonly title: string;
  readonly fund?: string;
  readonly program?: string;
  readonly project?: string;
  readonly amount?: Cents;
  /** With any bank account masked. Absent if it came as a spreadsheet row. */
  readonly card?: string;
  readonly fields: readonly WaitingField[];
  readonly messages: readonly Message[];
  /** Something holds it that only a release lifts. */
  readonly forPerson: boolean;
  /** Only while its batch is out of balance. */
  readonly totals?: { readonly entered?: Totals; readonly computed: Totals };
}

function fieldsOf(t: Transaction): WaitingField[] {
  const entered = [...Object.keys(t.values), ...t.unreadable.map(({ field }) => field)].filter(
    isFieldName,
  );
  const onCard = typeof t.entered === "string";
  const names = [
    ...new Set<FieldName>([
      ...(Object.keys(t.layout) as FieldName[]),
      ...t.tac.allowed,
      ...entered,
    ]),
  ];
  return names
    .filter(
      (name) =>
        (t.tac.allowed.has(name) || entered.includes(name)) && (!onCard || name in t.layout),
    )
    .map((name) => {
      const [value, place] = [t.values[name], t.layout[name]];
      const typed =
        value === undefined || isSecret(name)
          ? locate(t.entered, t.layout, name).found
          : FIELDS[name].kind === "amount"
            ? plainAmount(BigInt(value))
            : `${value}`;
      return {
        name,
        value: typed,
        columns: onCard && place ? columnsOf(place) : undefined,
        expected: FIELDS[name].expected,
      };
    });
}

function toLine(waiting: Waiting, tables: Tables): WaitingLine {
  const { batch, line, entered, findings } = waiting;
  const t = readTransaction(entered, tables, batch.arrivedOn);
  const { tac, modifier } = readKey(entered);
  const { program, project, amount } = t?.values ?? {};
  return {
    batch: batch.number,
    line,
    file: batch.file,
    submission: batch.submissionId,
    senderOffice: batch.senderOffice,
    arrivedOn: batch.arrivedOn,
    tac: t ? t.tac.code + t.modifier : tac + modifier,
    title: t?.tac.title ?? "",
    fund: t?.fund?.key,
    program,
    project,
    amount,
    card: typeof entered === "string" ? asEntered(entered) : undefined,
    fields: t ? fieldsOf(t) : [],
    messages: findings.map((finding) => toMessage(RULEBOOK.messages, finding)),
    forPerson: waitsForPerson(waiting),
    totals:
      batch.state === "out-of-balance"
        ? { entered: batch.header && enteredTotals(batch.header), computed: batch.computed }
        : undefined,
  };
}

export interface RecycleQuery {
  /** Only the batches of this office. */
  readonly office?: string;
  readonly batch?: string;
  readonly line?: number;
  readonly code?: string;
}

const MATCHING = `until_turn is null and starts_with(b.number, $1) and b.number = coalesce($2, b.number) and r.line = coalesce($3, r.line)
  and ($4::text is null or strpos(r.findings::text, '"code":"' || $4) > 0)`;

const valuesOf = ({ office = "", batch, line, code }: RecycleQuery) => [office, batch, line, code];

export async function findWaiting(
  db: Queryable,
  tables: Tables,
  query: RecycleQuery,
  { offset, limit }: Slice,
) {
  const rows = await select<WaitingRow>(
    db,
    `${SELECT_WAITING} where ${MATCHING} order by ${OLDEST_FIRST} offset ${offset} limit ${limit}`,
    valuesOf(query),
  );
  const [counted] = await select<{ total: number }>(
    db,
    `select count(*)::integer as total from (${SELECT_WAITING} where ${MATCHING}) waiting`,
    valuesOf(query),
  );
  return { total: counted?.total ?? 0, items: rows.map((row) => toLine(toWaiting(row), tables)) };
}

export async function countWaiting(db: Queryable, office = ""): Promise<number> {
  const sql =
    "select coalesce(sum(waiting), 0)::integer as total from pas.batch where starts_with(number, $1)";
  return (await selectOne<{ total: number }>(db, sql, [office])).total;
}

/** Those of a file's lines that are still on the recycle file. */
export async function stillWaiting(db: Queryable, submission: number, lines: readonly number[]) {
  const rows = await select<{ line: number }>(
    db,
    "select line from pas.recycle where submission_id = $1 and line = any($2) and until_turn is null",
    [submission, lines],
  );
  return new Set(rows.map(({ line }) => line));
}

/** How many transactions wait with each fatal code, and since when, most first. */
export async function waitingByCode(db: Queryable, office?: string) {
  const rows = await select<{ code: Code; count: number; since: Day }>(
    db,
    `select finding->>'code' as code, count(*)::integer as count, min(arrived_on) as since
     from (${SELECT_WAITING} where ${MATCHING}) waiting, json_array_elements(findings) finding group by 1 order by 2 desc, 1`,
    valuesOf({ office }),
  );
  return rows.flatMap(({ code, ...row }) => {
    const { code: printed, text, severity } = toMessage(RULEBOOK.messages, { code });
    return severity === "fatal" ? [{ ...row, code: printed, text }] : [];
  });
}

export interface Preview {
  /** `refused` means that the change itself cannot be made. */
  readonly outcome: "posts" | "waits" | "refused";
  readonly messages: readonly Message[];
  readonly entries: readonly Entry[];
  /** Of the transactions that the change bears on. */
  readonly posting: number;
  readonly waiting: number;
  /** Its fund, which a row may have left to be found from its project. */
  readonly fund?: string;
}

/** What a change would come to now: the writer's own code, on books that are then thrown away. */
export async function previewCorrection(
  db: Queryable,
  tables: Tables,
  today: Day,
  correction: Correction,
  office: string,
): Promise<Preview> {
  const books = emptyBooks(RULEBOOK, {
    tables,
    today,
    openMonth: (await readOpenMonth(db)) ?? monthOf(today),
    cycleId: null,
    lastSeq: await readLastSeq(db),
  });
  const targets = () =>
    [...books.recycle.values()]
      .toSorted((a, b) => a.line - b.line)
      .map((waiting) => retriedItem(waiting, tables));
  await loadCorrectionTargets(db, books, [correction]);
  const [own] = targets();
  if (
    correction.line === HEADER_LINE ||
    isGrouped(own?.transaction) ||
    own?.waiting.batch.state === "out-of-balance"
  ) {
    books.recycle.clear();
    await loadCorrectionTargets(db, books, [{ batch: correction.batch, line: HEADER_LINE }]);
  }
  const { findings } = correct(books, correction, office);
  if (findings.length > 0)
    return {
      outcome: "refused",
      messages: findings.map((finding) => toMessage(RULEBOOK.messages, finding)),
      entries: [],
      posting: 0,
      waiting: 0,
    };

  const items = targets();
  await loadFor(db, RULEBOOK, books, items);
  const verdicts = retry(books, items);
  const tried = verdicts.find(({ item }) => item.line === correction.line);
  const shown = tried ?? verdicts.find(({ status }) => status !== "posted") ?? verdicts[0];
  const posting = verdicts.filter(({ status }) => status === "posted").length;
  return {
    outcome: shown?.status === "posted" ? "posts" : "waits",
    messages: shown?.findings.map((finding) => toMessage(RULEBOOK.messages, finding)) ?? [],
    entries: shown?.effects.flatMap(({ entries }) => entries) ?? [],
    posting,
    waiting: verdicts.length - posting,
    fund: tried?.item.transaction?.fund?.key,
  };
}
