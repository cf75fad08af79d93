import { select, selectOne, selectPages } from "@fundline/platform";
import {
  addDays,
  type Cells,
  column,
  type Day,
  details,
  grouped,
  mapPages,
  type Passage,
  readingAhead,
  type ReportRow,
  type Section,
} from "@fundline/shared";
import { STAGES } from "../../books/rules/balances.ts";
import type { Place } from "../../books/rules/records.ts";
import { BALANCES } from "../../books/store/totals.ts";
import type { Frequency, PasReport } from "../../reports/definition.ts";
import { other } from "../../reports/figures.ts";
import { type Filters, narrowing, PROJECT_FILTERS } from "../../reports/filters.ts";
import { recordedIn } from "../../reports/lines.ts";
import {
  partsDownTo,
  placeColumns,
  placeGroups,
  placeOrder,
  withFund,
} from "../../reports/places.ts";
import type { View } from "../../reports/view.ts";

const REGION_PARTS = partsDownTo("region");

const COLUMNS = [
  ...placeColumns(REGION_PARTS),
  column.code("area", "Area", 4),
  column.code("project", "Project", 15),
  column.code("tac", "TAC", 5),
  column.code("batch", "Batch", 5),
  column.code("line", "Line", 7),
  column.code("document", "Document", 10),
  column.date("effective_on", "Effective"),
  column.date("processed_on", "Processed"),
  column.text("recorded", "Recorded", 38),
  column.amount("amount", "Amount", 19),
];

const PLACE = BALANCES.key.join(", ");

/** A place as one text, by which narrow rows sort in half the time, and its parts again. */
const ONE_KEY = BALANCES.key.join(" || E'\\t' || ");
const FROM_ONE_KEY = BALANCES.key
  .map((part, at) => `split_part(place, E'\\t', ${at + 1}) as ${part}`)
  .join(", ");

/** Few enough that a page of runs stays small, however busy one project is. */
const ROWS_A_RUN = 50;

type Run = Record<keyof Place, string> & {
  /** Of its first row. */
  readonly seq: string;
  /** A line for each row, with tabs between its fields. No code can hold either character. */
  readonly lines: string;
};

function cellsOf({ fund, allotment, program, region, area, project, lines }: Run): Cells[] {
  const { appropriation, year } = withFund({ fund });
  return lines.split("\n").map((text) => {
    const [tac, batch, line, document, effective_on, processed_on, digits = "", entries = ""] =
      text.split("\t");
    const amount = BigInt(digits);
    return {
      fund,
      appropriation,
      year,
      allotment,
      program,
      region,
      area,
      project,
      tac,
      batch,
      line,
      document,
      effective_on,
      processed_on,
      amount,
      recorded: recordedIn(entries, amount),
    };
  });
}

function toPassage(row: ReportRow): Passage {
  if (row.kind !== "detail") return { rows: () => [row] };
  const run = row.cells as Run;
  return { key: run.seq, rows: () => details(cellsOf(run)) };
}

/**
 * The journal's rows that meet a condition, by place and then in the order that they posted. They are
 * gathered into runs for each place, so that a region's copy picks among places and not among rows.
 */
export async function transactionSection(
  view: View,
  filters: Filters,
  title: string,
  condition: string,
): Promise<Section> {
  const runs = await view.shared(
    `(
    select ${FROM_ONE_KEY}, min(seq) as seq, string_agg(text, E'\\n' order by seq) as lines from (
      select *, row_number() over (partition by place order by seq) / ${ROWS_A_RUN} as run from (
        select ${ONE_KEY} as place, seq,
               concat_ws(E'\\t', tac || modifier, batch, line, document, effective_on, processed_on, amount, entries) as text
        from ${view.journal} j where allotment <> '' and region <> '' and ${condition} order by 1, 2) j) j
    group by place, run)`,
    "by region",
  );
  const pages = selectPages<Run>(
    view.tx,
    `select ${PLACE}, seq::text, lines from ${runs} r where ${narrowing(filters)}
     order by ${placeOrder(view.tables, partsDownTo("project"))}, r.seq`,
    [],
    100,
  );
  const groups = placeGroups(view.tables, REGION_PARTS, []).slice(1);
  const passages = mapPages(
    grouped(mapPages(readingAhead(pages), withFund), groups, []),
    toPassage,
  );
  const laidOut = view.laidOut?.(runs);
  return {
    title,
    columns: COLUMNS,
    rows: mapPages(passages, (passage) => passage.rows()),
    inPassages: laidOut && { pages: passages, laidOut },
  };
}

const CHANGES = [
  column.amount("beginning", "Beginning", 21),
  column.amount("increases", "Increases", 21),
  column.amount("decreases", "Decreases", 21),
  column.amount("ending", "Ending", 21),
];

const LETTERS = other("letter_authorized");

async function balanceSection(
  view: View,
  filters: Filters,
  title: string,
  within: string,
  withLetters: boolean,
): Promise<Section> {
  const balances = [
    ...["assigned", "subassigned", ...STAGES].map((name) => [name, name, `${name}_all`]),
    ...(withLetters ? [["letters of credit authorized", LETTERS, LETTERS]] : []),
  ];
  const each = (columns: (at: number, entered?: string, ending?: string) => string) =>
    balances.map(([, entered, ending], at) => columns(at, entered, ending)).join(", ");
  const parts = REGION_PARTS.join(", ");
  const place = filters.project ? PLACE : partsDownTo("area").join(", ");
  const moves = await view.shared(`(
    select ${place}, ${each((at, amount) => `sum(${amount}) as net_${at}, sum(least(${amount}, 0)) as down_${at}, 0 as ending_${at}`)}
    from ${view.journal} j where ${within} group by ${place}
    union all
    select ${place}, ${each((_at, _entered, ending) => `0, 0, sum(${ending})`)} from ${view.balances} b group by ${place})`);
  const sums = each(
    (at) => `coalesce(sum(ending_${at}), 0) - sum(net_${at}) as beginning_${at},
      sum(net_${at}) - sum(down_${at}) as increases_${at}, -sum(down_${at}) as decreases_${at}, coalesce(sum(ending_${at}), 0) as ending_${at}`,
  );
  const regions = await select<Cells & { fund: string }>(
    view.tx,
    `select ${parts}, ${sums} from ${moves} places
     where allotment <> '' and region <> '' and ${narrowing(filters)}
     group by ${parts} order by ${placeOrder(view.tables, REGION_PARTS)}`,
  );
  const rows = regions.flatMap((region) =>
    balances.map(([balance], at) => ({
      ...withFund(region),
      balance,
      ...Object.fromEntries(CHANGES.map(({ key }) => [key, region[`${key}_${at}`]])),
    })),
  );
  const columns = [
    ...placeColumns(REGION_PARTS),
    column.text("balance", "Balance", 30),
    ...CHANGES,
  ];
  return {
    title,
    columns,
    rows: grouped([rows], placeGroups(view.tables, REGION_PARTS, []).slice(1), []),
  };
}

interface Span {
  readonly name: string;
  /** A condition on the journal's rows. */
  readonly within: string;
}

/** A routine's copy takes up where the last weekly run left off, so that a holiday or a late file leaves no gap. */
async function week({ tx, asOf, turn, ofRoutine }: View): Promise<Span> {
  const [last] = await select<{ day: Day; seq: bigint }>(
    tx,
    `select processing_date as day, (select coalesce(max(last_seq), 0) from pas.commit c where c.turn <= s.turn) as seq
     from pipeline.submission s
     where $1 and system = 'pas' and state = 'done' and turn < $2 and processing_date < $3
       and command->>'routine' = 'weekly' and command->>'final' = 'true' order by turn desc limit 1`,
    [ofRoutine, turn, asOf],
  );
  if (last)
    return { name: `processed since the weekly run of ${last.day}`, within: `seq > ${last.seq}` };

  const first = addDays(asOf, -6);
  // No commit is booked before its processing date, so the earlier ones hold nothing of the week.
  const earlier = await selectOne<{ seq: bigint }>(
    tx,
    "select coalesce(max(last_seq), 0) as seq from pas.commit where booked_on < $1 and turn <= $2",
    [first, turn],
  );
  return {
    name: `processed from ${first} to ${asOf}`,
    within: `seq > ${earlier.seq} and processed_on >= '${first}'`,
  };
}

function register(
  id: string,
  paragraph: string,
  due: Frequency,
  span: (view: View) => Span | Promise<Span>,
): PasReport {
  return {
    id,
    title: `Grant Status Report and Transaction Register - ${{ DACA: "Week", DACB: "Month" }[id] ?? "Year"}`,
    paragraph,
    due: [due],
    regional: true,
    filters: PROJECT_FILTERS,
    async sections(view, filters) {
      const { name, within } = await span(view);
      return [
        await balanceSection(view, filters, `Balances, ${name}`, within, due !== "weekly"),
        await transactionSection(view, filters, `Transactions, ${name}`, within),
      ];
    },
  };
}

export const weeklyRegister = register("DACA", "6-14", "weekly", week);

export const monthlyRegister = register("DACB", "6-15", "monthly", ({ month, since }) => ({
  name: `posted in ${month}`,
  within: since(month),
}));

export const yearlyRegister = register(
  "DACC",
  "6-16",
  "quarterly",
  ({ yearStart, month, since }) => ({
    name: `posted from ${yearStart} to ${month}`,
    within: since(yearStart),
  }),
);
