import { BLOCK_GRANTS, CHICAGO, csv } from "../../fixtures/dist/index.js";
import { FIRST_DAY, projectNumber } from "./workload.ts";

/** Works on funded books whose first project has a payee. A step with no name is not measured. */
export interface Clerk {
  write(content: string): Promise<string>;
  run(step: string, words: readonly string[], status?: number): Promise<void>;
  send(step: string, content: string, status?: number): Promise<void>;
}

export interface Shape {
  readonly varies: string;
  /** The smaller of its two sizes. */
  readonly size: number;
  story(clerk: Clerk, size: number): Promise<void>;
}

/** The exit status of a cycle that held a line. */
const HELD = 1;

const DAILY = ["run", "daily"];

type Row = Readonly<Record<string, string | number>>;

const times = <Item>(length: number, item: (n: number) => Item) =>
  Array.from({ length }, (_, n) => item(n));

/** A spreadsheet. A row is in `batch` unless it names its own. */
function sheet(batch: string, rows: readonly Row[]): string {
  const names = [...new Set(["batch", ...rows.flatMap(Object.keys)])];
  const cells = rows.map((row) =>
    names.map((name) => `${row[name] ?? (name === "batch" ? batch : "")}`),
  );
  return csv(names.join(), cells);
}

function line(code: string, amount: number | string, more: Row = {}): Row {
  const place = { ...BLOCK_GRANTS, ...CHICAGO, allotment: "A", project: projectNumber(0) };
  return {
    tac: code.slice(0, 3),
    modifier: code.slice(3),
    ...place,
    amount,
    date: FIRST_DAY,
    ...more,
  };
}

const opening = (more?: Row) => line("176N", 30_000_000_000, more);
const ownDocument = (n: number) => ({ document: `D${n}` });
const ownProject = (n: number) => ({ project: projectNumber(n) });
const ONE_DOCUMENT = { document: "V1" };
const DEPOSIT = { schedule: "PH3001" };

/** An office has 1,296 batch numbers, so these go round the offices. */
const batchNumber = (n: number) =>
  "HL0123456789".charAt(n % 12) +
  Math.floor(n / 12)
    .toString(36)
    .toUpperCase()
    .padStart(2, "0");

const ONE_PAYEE = {
  name: "City of Gary",
  address: "401 Broadway",
  city: "Gary",
  state: "IN",
  zip: "46402",
  routing: "123456780",
  bank_account: "7000",
};

function openProjects({ send }: Clerk, step: string, count: number): Promise<void> {
  const payee = (n: number) => ({
    tac: "701",
    program: "CDB",
    ...CHICAGO,
    ...ownProject(n + 1),
    ...ONE_PAYEE,
  });
  return send(
    step,
    sheet("HY0", [
      ...times(count, payee),
      ...times(count, (n) => line("176N", 100_000, ownProject(n + 1))),
    ]),
  );
}

const open = ({ send }: Clerk) => send("", sheet("HY1", [opening()]));

/** A cycle of one line, which tries the whole recycle file again. */
const retry = ({ send }: Clerk, step: string) =>
  send(step, sheet("HY2", [line("176N", 1, { project: "OTHER" })]));

/** Each command twice, with next to nothing to do. */
export const startUp: Shape["story"] = async (clerk) => {
  await open(clerk);
  for (const n of [1, 2]) {
    await clerk.send(`process ${n}`, sheet(`H0${n}`, [line("301", 1, ownDocument(n))]));
    await clerk.run(`daily ${n}`, DAILY);
    await clerk.run(`verify ${n}`, ["verify"]);
  }
};

export const SHAPES: Readonly<Record<string, Shape>> = {
  batches: {
    varies: "batches of one held line",
    size: 1200,
    async story(clerk, size) {
      const held = times(size, (n) => line("301", 1, { batch: batchNumber(n), ...ownDocument(n) }));
      await clerk.send("hold", sheet("", held), HELD);
      await retry(clerk, "try again");
      await clerk.run("verify", ["verify"]);
      const deletions = times(size, (n) => ({
        tac: "802",
        target_batch: batchNumber(n),
        target_line: 0,
      }));
      await clerk.send("delete each batch", sheet("HY3", deletions));
    },
  },
  files: {
    varies: "files of one payment",
    size: 30,
    async story(clerk, size) {
      await open(clerk);
      const files = times(size, (n) =>
        clerk.write(sheet(batchNumber(n * 12), [line("301", 1, ownDocument(n))])),
      );
      await clerk.run("post", ["process", ...(await Promise.all(files))]);
    },
  },
  held: {
    varies: "held lines of one project",
    size: 2000,
    async story(clerk, size) {
      await clerk.send(
        "hold",
        sheet(
          "H01",
          times(size, (n) => line("301", 1, ownDocument(n))),
        ),
        HELD,
      );
      await retry(clerk, "try again");
      await clerk.send("post them all", sheet("H02", [opening()]));
    },
  },
  tables: {
    varies: "rows in a table",
    size: 4000,
    async story(clerk, size) {
      const states = "IL NY CA TX OH PA FL GA MI NC".split(" ");
      const rows = times(
        size,
        (n) => `${states[n % 10]},${`${Math.floor(n / 10)}`.padStart(4, "0")},Town ${n}`,
      );
      await open(clerk);
      await clerk.run("load", [
        "tables",
        "load",
        "localities",
        await clerk.write(csv("state,locality,name", rows)),
      ]);
      const files = times(20, (n) =>
        clerk.write(sheet(batchNumber(n * 12), [line("301", 1, ownDocument(n))])),
      );
      await clerk.run("post twenty files", ["process", ...(await Promise.all(files))]);
    },
  },
  rows: {
    varies: "characters in each of 2,000 rows",
    size: 6000,
    async story(clerk, size) {
      const note = "word ".repeat(size / 5);
      await clerk.send(
        "hold",
        sheet(
          "H01",
          times(2000, (n) => line("301", 1, { ...ownDocument(n), note })),
        ),
        HELD,
      );
      await clerk.send("post them all", sheet("H02", [opening()]));
    },
  },
  project: {
    varies: "payments on one project",
    size: 2000,
    async story(clerk, size) {
      const each = (code: string, amount: number) =>
        times(size, (n) => line(code, amount, ownDocument(n)));
      await open(clerk);
      await clerk.send("post", sheet("H01", each("301", 10)));
      await clerk.run("daily", DAILY);
      await clerk.send("reverse part of each", sheet("H02", each("301R", 1)));
      await clerk.send(
        "collect, and reverse that",
        sheet("H03", [line("401", size * 2), ...each("411", 2), ...each("411R", 1)]),
      );
      await clerk.run("verify", ["verify"]);
    },
  },
  document: {
    varies: "payments on one project and document",
    size: 2000,
    async story(clerk, size) {
      const paid = times(size, (n) => line("301", n + 1, ONE_DOCUMENT));
      await open(clerk);
      await clerk.send("post", sheet("H01", paid));
      await clerk.run("daily", DAILY);
      const undone = times(size, (n) =>
        n % 2
          ? line("301R", n + 1, ONE_DOCUMENT)
          : line("320", n + 1, { ...ONE_DOCUMENT, ...DEPOSIT }),
      );
      await clerk.send("reverse or return each", sheet("H02", undone));
      await clerk.send("send them again", sheet("H03", paid), HELD);
      await clerk.run("verify", ["verify"]);
    },
  },
  twins: {
    varies: "copies of one payment",
    size: 2000,
    async story(clerk, size) {
      await open(clerk);
      await clerk.send(
        "hold",
        sheet(
          "H01",
          times(size, () => line("301", 1, ONE_DOCUMENT)),
        ),
        HELD,
      );
      await clerk.run("release", ["recycle", "release", "H01", "all", "--reason", "Instalments"]);
      await clerk.run("daily", DAILY);
      await clerk.run("verify", ["verify"]);
    },
  },
  parts: {
    varies: "reversals of one payment",
    size: 2000,
    async story(clerk, size) {
      const parts = times(size, (n) => line("301R", ((n + 1) / 100).toFixed(2), ONE_DOCUMENT));
      await clerk.send(
        "post",
        sheet("H01", [opening(), line("301", 90_000_000, ONE_DOCUMENT), ...parts]),
      );
      await clerk.run("daily", DAILY);
      await clerk.run("verify", ["verify"]);
    },
  },
  group: {
    varies: "disbursements in one group",
    size: 2000,
    async story(clerk, size) {
      const control = {
        tac: "310",
        program: "CDB",
        ...ownProject(0),
        count: size,
        amount: size,
        date: FIRST_DAY,
      };
      await clerk.send(
        "hold",
        sheet("H01", [control, ...times(size, (n) => line("311", 1, ownDocument(n)))]),
        HELD,
      );
      await clerk.send("post", sheet("H02", [opening()]));
      await clerk.run("daily", DAILY);
    },
  },
  payee: {
    varies: "projects with one payee and document",
    size: 1000,
    async story(clerk, size) {
      const each = (code: string, more?: Row) =>
        times(size, (n) => line(code, 10, { ...ownProject(n + 1), ...ONE_DOCUMENT, ...more }));
      await openProjects(clerk, "open", size);
      await clerk.send("post", sheet("H01", each("301")));
      await clerk.run("daily", DAILY);
      await clerk.send("reverse each", sheet("H02", each("301R")));
      await clerk.run("verify", ["verify"]);
      await clerk.send(
        "charge each again, by hand",
        sheet("H03", each("301", { schedule: "PH1001" })),
      );
      await clerk.send(
        "move each charge",
        sheet("H04", each("330", { to_project: projectNumber(size) }).slice(0, -1)),
      );
    },
  },
};
