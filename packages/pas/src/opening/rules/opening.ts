import { type Cents, counted, dollars, groupBy, sum, toMessage } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import { recordKey } from "../../books/rules/records.ts";
import type { Closing } from "../../books/rules/system-entries.ts";
import { addressKey } from "../../payees/rules/addresses.ts";
import { symbolOf } from "../../tables/tables.ts";
import { type Award, readAward } from "./awards.ts";
import { enterOpening } from "./entries.ts";
import { readUnobligated, type Unobligated } from "./funds.ts";
import { readerOf, type RowReader } from "./rows.ts";
import type { OpeningSheet, OpeningSheets } from "./sheets.ts";

export interface OpeningFault {
  readonly file: string;
  readonly line: number;
  readonly column?: string;
  readonly code?: string;
  readonly text: string;
}

export interface FundOpened {
  readonly fund: string;
  readonly title: string;
  readonly unobligated: Cents;
  readonly unpaid: Cents;
  readonly cash: Cents;
}

export interface Opened {
  /** With any of these, the books must not be kept. The figures are then those of the sound rows. */
  readonly faults: readonly OpeningFault[];
  readonly warnings: readonly string[];
  readonly awards: number;
  readonly funds: readonly FundOpened[];
}

type OnLine<Of> = Of & { readonly line: number };

/** Enters the two sheets in books that hold nothing. `books.today` is the day on which they stand. */
export function bringForward(books: Books, closing: Closing, sheets: OpeningSheets): Opened {
  const faults: OpeningFault[] = [];
  function readAll<Of extends Award | Unobligated>(
    sheet: OpeningSheet,
    read: (row: RowReader, books: Books) => Of | undefined,
  ): OnLine<Of>[] {
    const lines = new Map<string, number>();
    return sheet.rows.flatMap((given) => {
      const [{ line }, file] = [given, sheet.name];
      const row = readerOf(given, sheet, books);
      const value = read(row, books);
      for (const finding of row.findings.filter(books.tables.isFatal)) {
        const { code, text } = toMessage(books.rulebook.messages, finding);
        faults.push({ file, line, column: finding.field, code, text });
      }
      if (!value) return [];
      const key = recordKey(value.place) + ("isApportioned" in value && value.isApportioned);
      const earlier = lines.get(key);
      if (earlier === undefined) lines.set(key, line);
      else faults.push({ file, line, text: `${repeated(value)} is also on line ${earlier}` });
      return earlier === undefined ? [{ ...value, line }] : [];
    });
  }

  const money = readAll(sheets.funds, readUnobligated);
  const awards = readAll(sheets.awards, readAward);
  enterOpening(books, closing, money, awards);

  const [moneyOf, awardsOf] = [groupBy(money, fundOf), groupBy(awards, fundOf)];
  const allRead = faults.length === 0;
  const funds = [...new Set([...moneyOf.keys(), ...awardsOf.keys()])].toSorted().map((key) => {
    const rows: readonly OnLine<Unobligated>[] = moneyOf.get(key) ?? [];
    const unobligated = sum(rows.map(({ amount }) => amount));
    const unpaid = sum(awardsOf.get(key)?.map((award) => award.unpaid) ?? []);
    const title = books.tables.funds.get(key)?.title ?? "";
    const fund = {
      fund: symbolOf(books.tables, key),
      title,
      unobligated,
      unpaid,
      cash: unobligated + unpaid,
    };
    const fault = allRead && againstCash(fund, rows);
    if (fault) faults.push({ file: sheets.funds.name, ...fault });
    return fund;
  });

  const unlisted = [...awardsOf.keys()].filter((key) => !moneyOf.has(key));
  const unpayable = awards.filter(
    ({ place, unpaid }) =>
      unpaid > 0n && !books.payees.has(addressKey(place.program, place.project)),
  );
  const warnings = [
    ...unlisted.map(
      (key) =>
        `fund ${symbolOf(books.tables, key)} is not in ${sheets.funds.name}, and opens with nothing unobligated`,
    ),
    ...(unpayable[0]
      ? [
          `${counted(unpayable.length, "award")} cannot be paid until given a payee, the first on line ${unpayable[0].line}`,
        ]
      : []),
  ];
  return { faults, warnings, awards: awards.length, funds };
}

const fundOf = ({ place }: Award | Unobligated) => place.fund;

function repeated({ place }: Award | Unobligated): string {
  return place.project
    ? `project ${place.project} of this program and fund`
    : "this fund's money at this place";
}

/** A fund with several rows may give its cash on one, repeat it on each, or give each row's part. */
function againstCash(
  { fund, cash, unobligated, unpaid }: FundOpened,
  rows: readonly OnLine<Unobligated>[],
) {
  const given = rows.flatMap((row) => (row.cash === undefined ? [] : [{ ...row, cash: row.cash }]));
  const [first] = given;
  const total = sum(given.map((row) => row.cash));
  if (!first || total === cash || given.every((row) => row.cash === cash)) return undefined;
  const said = given.every((row) => row.cash === first.cash) ? first.cash : total;
  const text = `fund ${fund} is given cash of ${dollars(said)}, but ${dollars(unobligated)} unobligated and ${dollars(unpaid)} unpaid make ${dollars(cash)}`;
  return { line: first.line, column: "cash", text };
}
