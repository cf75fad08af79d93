import { type Day, firstDayOf, monthOf, shiftMonth } from "@fundline/shared";
import { printed } from "./books.ts";
import type { BuiltBooks } from "./built-books.ts";
import { type Lines, sheet } from "./inputs.ts";

type Office = "H" | "5" | "6";

const CLERKS = { H: "hq-clerk", 5: "chicago-clerk", 6: "dallas-clerk" };

export type Clerks = ReturnType<typeof clerksOf>;

/** An agency's daily work. Each step fails unless it goes as the story says. */
export function clerksOf(books: BuiltBooks) {
  const { session } = books;
  let files = 0;
  let openMonth = monthOf(session.day);

  function give(user: string, words: readonly string[], status = 0): Promise<string> {
    session.user = user;
    return printed(books, words, status);
  }

  async function enter(office: Office, lines: Lines, held: readonly string[]) {
    const batch = `${office}${String(++files).padStart(2, "0")}`;
    const path = books.write(`${batch}.csv`, sheet(batch, session.day, lines));
    const output = await give(CLERKS[office], ["process", path, "--json"], held.length > 0 ? 1 : 0);
    const missing = held.find((code) => !output.includes(`"code":"${code}"`));
    if (missing) throw new Error(`batch ${batch} did not get ${missing}:\n${output}`);
    return batch;
  }

  const routine = (...words: string[]) => give("operator", ["run", ...words]);

  return {
    give,
    post: (office: Office, ...lines: Lines) => enter(office, lines, []),
    /** Gives the batch of a transaction that is held with this code. */
    hold: (code: string, line: string) => enter("H", [line], [code]),
    receive: (name: string, content: string, status = 0) =>
      give("mailroom", ["process", books.write(`${++files}-${name}`, content)], status),

    async loadTables(tables: Readonly<Record<string, readonly string[]>>) {
      for (const [name, rows] of Object.entries(tables))
        await give("controller", [
          "tables",
          "load",
          name,
          books.write(`${name}.csv`, rows.join("\n")),
        ]);
    },

    /** Runs the daily routine, and gives the lines that certify and confirm its schedules. */
    async pay(omit = "reports"): Promise<string[]> {
      const notes = await routine("daily", "--omit", omit);
      return [...notes.matchAll(/Schedule (\w+): .* for \$([\d,]+\.\d\d)/g)].flatMap(
        ([, schedule = "", total = ""]) =>
          confirming(schedule, total.replaceAll(",", ""), session.day),
      );
    },

    /** Goes on to this day, closing each month and year on the day after it ends. */
    async until(day: Day) {
      while (openMonth < monthOf(day)) {
        openMonth = shiftMonth(openMonth, 1);
        session.day = firstDayOf(openMonth);
        await routine("month-end", "--final", "--omit", "reports");
        if (openMonth.endsWith("-10")) await routine("year-end", "--final", "--omit", "reports");
      }
      session.day = day;
    },
  };
}

export function confirming(schedule: string, total: string | number, day: Day): string[] {
  return [
    `480 schedule=${schedule} certified=${day}`,
    `486 ${total} schedule=${schedule} reported=${day}`,
  ];
}
