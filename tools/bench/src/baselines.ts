import { readFile } from "node:fs/promises";
import { copyInto, inTransaction, withConnection } from "@fundline/platform";
import { type Agency, secondsFor } from "./agency.ts";
import { documentNumber, FIRST_DAY, projectNumber } from "./workload.ts";

const COLUMNS = `seq bigint primary key, submission_id integer, line integer, batch text, tac text,
  fund text, program text, region text, area text, project text collate "C", document text collate "C",
  amount bigint, effective_on date, processed_on date, entries text, postings text, checksum bigint`;

const NAMES = COLUMNS.split(",").map((column) => column.trim().split(" ")[0] ?? "");

const journalLike = (table: string) =>
  `create table ${table} (${COLUMNS}); create index on ${table} (project, document)`;

function rowAt(n: number, projects: number): string {
  const amount = 10_000 + (n % 997);
  return (
    `${n}\t1\t${n}\tH01\t301\t0162/X\tCDB\t05\t01\t${projectNumber(n % projects)}\t` +
    `${documentNumber(n)}\t${amount}\t${FIRST_DAY}\t${FIRST_DAY}\t301:${amount}\t` +
    `480100/490200:${amount} 610000/101000:${amount} 310700/570000:${amount}\t${4e9 - n}`
  );
}

/** The floor, in rows a second: one COPY of rows that were made beforehand. */
export async function bareCopy(agency: Agency, rows: number, projects: number): Promise<number> {
  function* blocks(): Iterable<string> {
    for (let start = 0; start < rows; start += 1000) {
      const length = Math.min(1000, rows - start);
      yield Array.from({ length }, (_, at) => `${rowAt(start + at, projects)}\n`).join("");
    }
  }
  const made = await readFile(await agency.write("floor.txt", blocks()));
  return withConnection(agency.db, async (db) => {
    await db.query(journalLike("floor"));
    const seconds = await secondsFor(() => copyInto(db, "floor", NAMES, [made]));
    await db.query("drop table floor; checkpoint");
    return rows / seconds;
  });
}

/** The usual design, in cards a second: a transaction for each, with its balance check in SQL. */
export function cardByCard({ db: pool }: Agency, cards: number, projects: number): Promise<number> {
  return withConnection(pool, async (db) => {
    await db.query(journalLike("usual_journal"));
    await db.query(`
      create table usual_project (project integer primary key, contracted bigint, disbursed bigint);
      insert into usual_project select n, 10000000, 0 from generate_series(0, ${projects - 1}) n`);
    const post = async (n: number) => {
      const { rowCount } = await db.query(
        "update usual_project set disbursed = disbursed + $2 where project = $1 and disbursed + $2 <= contracted",
        [n % projects, 10_000],
      );
      if (rowCount !== 1) throw new Error(`the baseline refused card ${n}`);
      await db.query(
        `insert into usual_journal values (${NAMES.map((_, at) => `$${at + 1}`).join(", ")})`,
        rowAt(n, projects).split("\t"),
      );
    };
    const seconds = await secondsFor(async () => {
      for (let n = 0; n < cards; n++) await inTransaction(db, () => post(n));
    });
    await db.query("drop table usual_journal, usual_project");
    return cards / seconds;
  });
}
