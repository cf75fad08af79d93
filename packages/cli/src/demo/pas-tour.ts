import { pas } from "@fundline/pas";
import {
  type Cells,
  type Cents,
  counted,
  type Day,
  dollars,
  groupBy,
  lastDayOf,
  type Outcome,
  readAmount,
  sum,
} from "@fundline/shared";
import {
  awardRow,
  awardsSheet,
  csv,
  enactment,
  fundRow,
  fundsSheet,
  paymentRow,
  type SampleAgency,
} from "./sample-agency.ts";
import { type Stage, tell } from "./stage.ts";

const APPROPRIATION: Cents = 20_000_000_00n;

const totalOf = (payments: readonly Cells[]) => sum(payments.map(({ amount }) => amount as Cents));

export const posted = (outcomes: readonly Outcome[]) =>
  outcomes.filter(({ status }) => status === "posted");

const beingPaid = ({ awards, funds }: SampleAgency) =>
  awards.filter(({ fund }) => fund !== funds.closing.fund && fund !== funds.noYear.fund);

export async function openAndFund(stage: Stage, agency: SampleAgency): Promise<void> {
  const [asOf, day] = [`${agency.year}-06-30`, `${agency.year}-07-01`];
  const { awards, funds } = await stage.open(
    asOf,
    await csv(fundsSheet(agency)),
    await csv(awardsSheet(agency)),
  );
  const cash = sum(funds.map((fund) => readAmount(fund.cash, {}).value ?? 0n));
  await tell(
    "Opened",
    `${counted(awards, "award")} in ${counted(funds.length, "fund")} on ${asOf}, with ${dollars(cash)} at Treasury.`,
  );

  await stage.loadTable(day, pas.name, "appropriations", await csv([fundRow(agency.enacted)]));
  const funding = await stage.process(
    day,
    "funding.csv",
    await csv(enactment(agency, APPROPRIATION, day)),
  );
  await tell(
    "Funded",
    `${dollars(APPROPRIATION)} in ${agency.enacted.fund}, down to new awards: ${posted(funding).length} rows posted.`,
  );
}

/** A month's invoices are paid, and Treasury confirms them. */
export async function payAndCloseMonth(
  stage: Stage,
  agency: SampleAgency,
  month: string,
): Promise<void> {
  const day = `${month}-15`;
  await stage.process(
    day,
    `payments-${month}.csv`,
    await csv(beingPaid(agency).map((award) => paymentRow(award, day))),
  );
  await stage.run(day, "daily", "reports");
  await stage.approve(day);
  const sent = (await stage.payments()).filter(
    ({ state }) => state === "scheduled" || state === "sent",
  );
  const rows = [...groupBy(sent, ({ schedule }) => `${schedule}`)].flatMap(([schedule, own]) => [
    { office: "HQ", tac: "certify", schedule, date: day, certified: day },
    { office: "HQ", tac: "confirm", schedule, date: day, reported: day, amount: totalOf(own) },
  ]);
  await stage.process(day, `treasury-${month}.csv`, await csv(rows));
  await stage.run(lastDayOf(month), "month-end", "reports");
}

/** An invoice with two zeros too many, and a new award from a fund that has expired. */
export async function refuseAndCorrect(
  stage: Stage,
  agency: SampleAgency,
  day: Day,
): Promise<void> {
  const [first, ...others] = beingPaid(agency);
  if (!first) throw new Error("the sample has no awards");
  const invoice = paymentRow(first, day);
  const rows = [
    { ...invoice, amount: (first.amount / 12n) * 100n },
    awardRow({ ...first, ...agency.funds.expired, project: "COC-LATE", amount: 50_000_00n }, day),
    ...others.map((award) => paymentRow(award, day)),
  ];
  const outcomes = await stage.process(day, "september.csv", await csv(rows));
  const held = outcomes.filter(({ status }) => status !== "posted");
  await tell(
    "Refused",
    `${held.length} of September's ${outcomes.length} rows were held for correction:`,
    ...held.map(({ line, messages }) => `  line ${line}: ${messages.at(-1)?.text}`),
  );
  const corrections = held.map(({ batch = "", line }, at) =>
    at === 0
      ? { batch, line, changes: [["amount", `${invoice.amount}`] as const] }
      : { batch, line },
  );
  const made = posted(await stage.correct(day, corrections)).length - corrections.length;
  await tell(
    "Corrected",
    `The invoice was changed to ${dollars(first.amount / 12n)} and the award deleted: ${made} posted.`,
  );
}

export async function payAndCloseYear(
  stage: Stage,
  { year }: SampleAgency,
  day: Day,
): Promise<void> {
  await stage.run(day, "daily");
  await stage.approve(day);
  const paid = (await stage.payments()).filter(({ schedule }) => schedule);
  const names = (column: string) => [...new Set(paid.map((row) => row[column]))].join(", ");
  const schedules = new Set(paid.map(({ schedule }) => schedule)).size;
  await tell(
    "Paid",
    `${counted(paid.length, "payment")} for ${dollars(totalOf(paid))}, on ${counted(schedules, "schedule")} to Treasury.`,
    `  entered by ${names("entered_by")}, and certified by ${names("approved_by")}`,
  );

  const notes = [
    ...(await stage.run(`${year}-09-30`, "month-end")),
    ...(await stage.run(`${year}-10-01`, "year-end", "reports")),
  ];
  const told = notes.filter((note) => /^(Fund|Fiscal) .* is closed/.test(note)).toReversed();
  await tell("Closed", ...told.flatMap((note) => note.replace(": ", ":\n  ").split("\n")));
}

/** A day's invoices with the usual slips in them, so that there is work to correct and a schedule to certify. */
export async function leaveWorkWaiting(
  stage: Stage,
  agency: SampleAgency,
  day: Day,
): Promise<void> {
  const rows = beingPaid(agency)
    .slice(0, 12)
    .map((award, at) => {
      const slips = [
        { amount: award.amount },
        {},
        { project: award.project.replace("-0", "-") },
        { document: `INV-${agency.year}-09` },
        {},
        { program: "CBDG" },
      ];
      return { ...paymentRow(award, day), ...slips[at % slips.length] };
    });
  await stage.process(day, "october.csv", await csv(rows));
  await stage.run(day, "daily", "reports");
}
