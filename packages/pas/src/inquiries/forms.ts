import { type Queryable, select } from "@fundline/platform";
import { type Day, monthOf, readDate } from "@fundline/shared";
import { emptyBooks } from "../books/rules/books.ts";
import { type Place, recordKey } from "../books/rules/records.ts";
import { loadFor, loadRecords, readOpenMonth } from "../books/store/books.ts";
import { readLastSeq } from "../books/store/journal.ts";
import type { Answers, Desk, Form } from "../forms/rules/form.ts";
import { FUND_FORMS, type FundFormName } from "../forms/rules/fund-forms.ts";
import { GRANT_FORMS, type GrantFormName } from "../forms/rules/grant-forms.ts";
import type { Charge, Grant } from "../forms/rules/grant.ts";
import { blank, type Trial, tryForm } from "../forms/rules/trial.ts";
import { loadAddresses } from "../payees/store/addresses.ts";
import { movable } from "../payments/rules/moved-charges.ts";
import { type PaymentRow, toPayments } from "../payments/store/register.ts";
import { RULEBOOK } from "../subjects.ts";
import { MISCELLANEOUS_RECEIPTS } from "../tables/appropriations.ts";
import { HEADQUARTERS } from "../tables/offices.ts";
import type { Tables } from "../tables/tables.ts";
import type { ProjectKey } from "./projects.ts";

export type { Figure } from "../forms/rules/figures.ts";
export type { Answers, Fault, Question } from "../forms/rules/form.ts";
export type { FundFormName, GrantFormName, Trial };

export const GRANT_FORM_NAMES = Object.keys(GRANT_FORMS) as GrantFormName[];
export const FUND_FORM_NAMES = Object.keys(FUND_FORMS) as FundFormName[];

/** Who is at a form, and when. */
export interface Clerk {
  readonly tables: Tables;
  readonly today: Day;
  readonly office: string;
}

export interface Filled {
  readonly answers: Answers;
  /** Goes into the sheet, and must be unlike any other's. */
  readonly note: string;
}

interface OpenDesk extends Desk {
  /** The month that must close before it can post. */
  readonly waitsFor?: string;
}

/** Books of the month in which a form would post, which is later than the open one if it is dated so. */
async function deskOf(
  db: Queryable,
  clerk: Clerk,
  filled?: Filled,
  atOnce = false,
): Promise<OpenDesk | undefined> {
  const { tables, today } = clerk;
  const office = tables.offices.get(clerk.office);
  const open = (await readOpenMonth(db)) ?? monthOf(today);
  const dated = readDate(filled?.answers.date ?? "", today).value ?? today;
  const month = atOnce ? open : monthOf(dated < today ? dated : today);
  const openMonth = month > open ? month : open;
  const lastSeq = await readLastSeq(db);
  const books = emptyBooks(RULEBOOK, { tables, today, openMonth, cycleId: 0, lastSeq });
  return office && { books, office, waitsFor: month > open ? open : undefined };
}

async function shown(db: Queryable, form: Form, desk: OpenDesk, filled?: Filled): Promise<Trial> {
  if (!filled) return blank(form, desk);
  const trial = await tryForm(form, filled.answers, desk, filled.note, (items) =>
    loadFor(db, RULEBOOK, desk.books, items),
  );
  const { waitsFor } = desk;
  const waits =
    waitsFor && trial.entry?.rows.some(({ date = "" }) => monthOf(`${date}`) > waitsFor);
  const note = `The books are still in ${waitsFor}. This waits on the recycle file until that month is closed, and is checked again then.`;
  return waits ? { ...trial, notes: [note, ...trial.notes] } : trial;
}

async function grantOf(db: Queryable, desk: Desk, key: ProjectKey): Promise<Grant | undefined> {
  const { books, office } = desk;
  const { funds, fundsOf } = books.tables;
  // Its program's other funds may bear its late bills, and miscellaneous receipts may hold its debt.
  const kin = fundsOf.get(funds.get(key.fund)?.appropriation ?? "") ?? [];
  const keys = new Set([...kin.map((fund) => fund.key), MISCELLANEOUS_RECEIPTS]);
  await loadRecords(db, books, keys, new Set([key.project]));
  await loadAddresses(db, books, [key.project], true);
  const project = books.records.get(recordKey({ ...key, allotment: "", region: "", area: "" }));
  const program = books.tables.programs.get(key.program);
  const isOwn = office.code === HEADQUARTERS || project?.place.region === office.region;
  return project?.place.project && program && isOwn && funds.has(key.fund)
    ? { ...desk, project, program }
    : undefined;
}

async function paymentsOf(db: Queryable, { fund, program, project }: ProjectKey) {
  const rows = await select<PaymentRow>(
    db,
    "select * from pas.payment where (project, program, fund) = ($1, $2, $3) order by id desc",
    [project, program, fund],
  );
  return toPayments(db, rows);
}

async function chargesOf(db: Queryable, key: ProjectKey): Promise<Charge[]> {
  return (await paymentsOf(db, key)).flatMap((payment) => {
    const { id, document, postedOn } = payment;
    const amount = movable(payment);
    return amount > 0n ? { id, document, postedOn, amount } : [];
  });
}

const numbered = (db: Queryable, number = "") =>
  select<Place>(
    db,
    `select fund, allotment, program, region, area, project from pas.project
     where project = $1 and fund <> $2 and facts->>'mergedInto' is null order by program, fund`,
    [number.trim().toUpperCase(), MISCELLANEOUS_RECEIPTS],
  );

/** One of a grant's forms, blank or tried. Undefined if the office has no such grant. */
export async function grantForm(
  db: Queryable,
  clerk: Clerk,
  key: ProjectKey,
  name: GrantFormName,
  filled?: Filled,
): Promise<Trial | undefined> {
  const desk = await deskOf(db, clerk, filled, name === "stop");
  const grant = desk && (await grantOf(db, desk, key));
  if (!grant) return undefined;
  const more = name === "move" && {
    charges: await chargesOf(db, key),
    namesakes: await numbered(db, filled?.answers.to_project),
  };
  const payments = name === "stop" || name === "returned" ? await paymentsOf(db, key) : undefined;
  return shown(db, GRANT_FORMS[name]({ ...grant, ...more, payments }), desk, filled);
}

/** The forms that can be used on a grant as it stands. */
export async function formsOfGrant(db: Queryable, clerk: Clerk, key: ProjectKey) {
  const desk = await deskOf(db, clerk);
  const grant = desk && (await grantOf(db, desk, key));
  if (!grant) return undefined;
  return GRANT_FORM_NAMES.flatMap((name) => {
    const { barred, title } = GRANT_FORMS[name](grant);
    return barred ? [] : { name, title };
  });
}

export type SourceKey = Pick<Place, "fund" | "program">;

/** One of a fund's forms, blank or tried. Undefined if the program has no such fund. */
export async function fundForm(
  db: Queryable,
  clerk: Clerk,
  key: SourceKey,
  name: FundFormName,
  filled?: Filled,
): Promise<Trial | undefined> {
  const [fund, program] = [
    clerk.tables.funds.get(key.fund),
    clerk.tables.programs.get(key.program),
  ];
  const desk = await deskOf(db, clerk, filled);
  if (!desk || !fund || fund.appropriation !== program?.appropriation) return undefined;
  const number = filled?.answers.project?.trim().toUpperCase();
  const numbers = number ? [number] : [];
  await loadRecords(db, desk.books, new Set([fund.key]), new Set(numbers));
  await loadAddresses(db, desk.books, numbers, true);
  return shown(db, FUND_FORMS[name]({ ...desk, fund, program }), desk, filled);
}

/** The funds and programs on which an office can use a form. */
export async function sourcesFor(
  db: Queryable,
  clerk: Clerk,
  name: FundFormName,
  wanted: Partial<SourceKey>,
): Promise<SourceKey[]> {
  const { tables } = clerk;
  const desk = await deskOf(db, clerk);
  if (!desk) return [];
  const pairs = [...tables.programs.values()]
    .filter(({ code }) => code === (wanted.program ?? code))
    .flatMap((program) =>
      (tables.fundsOf.get(program.appropriation) ?? [])
        .filter(({ key }) => key === (wanted.fund ?? key))
        .map((fund) => ({ fund, program })),
    );
  await loadRecords(db, desk.books, new Set(pairs.map(({ fund }) => fund.key)), new Set());
  return pairs
    .filter((pair) => !FUND_FORMS[name]({ ...desk, ...pair }).barred)
    .map(({ fund, program }) => ({ fund: fund.key, program: program.code }));
}
