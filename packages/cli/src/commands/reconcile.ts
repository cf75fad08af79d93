import { inquiries } from "@fundline/pas";
import { snapshot, type Storage } from "@fundline/platform";
import { bytesOf, type Cents, counted, groupedAmount, plainAmount } from "@fundline/shared";
import { printCycle } from "../cycle-results.ts";
import { ACCEPTED, type ExitStatus, REFUSED } from "../exit-status.ts";
import { withRuntime, writingSender } from "../home.ts";
import { inputFile } from "../input-files.ts";
import { complain, print, printJson } from "../terminal.ts";
import { type CycleOptions, runCycle } from "./process.ts";
import { readingBooks } from "./reading-books.ts";

const figure = (cents: Cents | undefined) => (cents === undefined ? "" : groupedAmount(cents));

const plain = (cents: Cents | undefined) => (cents === undefined ? undefined : plainAmount(cents));

const printed = (line: string, schedule: string, treasury: string, books: string, says: string) =>
  `${line.padStart(5)}  ${schedule.padEnd(14)}${treasury.padStart(18)}${books.padStart(18)}  ${says}`.trimEnd();

export async function reconcile(
  path: string,
  options: CycleOptions & { readonly final?: boolean },
): Promise<ExitStatus> {
  const { final, json } = options;
  const sender = writingSender(options, { trial: !final });
  const file = await inputFile(path);

  async function show({ db }: Storage) {
    const { lines, warnings, sheet } = await snapshot(db, async (tx) => {
      const tables = await inquiries.readTables(tx);
      const office = sender.office ?? inquiries.HEADQUARTERS;
      return inquiries.reconciliation(tx, { tables, today: sender.processingDate, office }, file);
    });
    for (const warning of warnings) complain(warning);
    const differences = lines.filter(inquiries.isDifference).length;
    const matched = counted(
      lines.filter(({ finding }) => finding === "matched").length,
      "schedule",
    );
    if (json)
      await printJson(
        lines.map((line) => ({
          ...line,
          treasury: plain(line.treasury),
          books: plain(line.books),
        })),
      );
    else
      await print(
        printed("Line", "Schedule", "Treasury", "Books", ""),
        ...lines.map(({ line = "", schedule, treasury, books, says }) =>
          printed(`${line}`, schedule, figure(treasury), figure(books), says),
        ),
        `${matched} to confirm, and ${counted(differences, "difference")}.`,
        ...(sheet && !final ? ["Nothing was entered. --final confirms what agrees."] : []),
      );
    return { sheet, status: differences > 0 ? REFUSED : ACCEPTED } as const;
  }

  if (!final) return (await readingBooks(show)).status;
  return withRuntime(async (runtime) => {
    const { sheet, status } = await show(runtime);
    if (!sheet) return status;
    const cycleId = await runCycle(runtime, sender, [
      { name: "confirmations.csv", bytes: bytesOf(sheet) },
    ]);
    return (await printCycle(runtime, cycleId, json)) || status;
  });
}
