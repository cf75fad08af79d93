import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import {
  type OpenCommand,
  OPENING_TEMPLATES,
  type OpenResult,
  openCommand,
  pas,
} from "@fundline/pas";
import type { Runtime, Sender } from "@fundline/platform";
import {
  counted,
  dollars,
  isDay,
  lastDayOf,
  monthOf,
  readAmount,
  shiftMonth,
  UserError,
} from "@fundline/shared";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED } from "../exit-status.ts";
import { withRuntime, writingSender } from "../home.ts";
import { inputFile } from "../input-files.ts";
import { awaiting, carryOut } from "../orders.ts";
import { complain, print, printJson } from "../terminal.ts";

interface OpenOptions {
  readonly funds?: string;
  readonly awards?: string;
  readonly asOf?: string;
  readonly final?: boolean;
  readonly create?: boolean;
  readonly templates?: string | true;
  readonly json?: boolean;
}

export async function open(options: OpenOptions): Promise<ExitStatus> {
  const { funds, awards, asOf, templates, final = false, create = false, json } = options;
  if (templates) return writeTemplates(templates === true ? "." : templates);
  if (!funds || !awards || !asOf)
    throw new UserError(
      "give --funds, --awards and --as-of; `fundline open --templates` writes the two sheets",
    );
  if (!isDay(asOf) || asOf !== lastDayOf(monthOf(asOf)))
    throw new UserError(
      `--as-of is "${asOf}"; expected the last day of a month, such as 2025-09-30`,
    );
  const sender = writingSender({ date: asOf }, { trial: !final });
  const command = await openCommand(
    await inputFile(funds),
    await inputFile(awards),
    {
      final,
      create,
    },
    complain,
  );

  return withRuntime(async (runtime) => {
    const result = await submitOpening(runtime, sender, command);
    if (!result) return FAILED;
    if (json) await printJson([result]);
    else if (result.refusal) complain(result.refusal);
    else await printOpening(result, asOf, command);
    return result.refusal || result.faults.length > 0 ? REFUSED : ACCEPTED;
  });
}

export const submitOpening = (runtime: Runtime, sender: Sender, command: OpenCommand) =>
  carryOut<OpenResult>(runtime, sender, { system: pas.name, command });

async function writeTemplates(folder: string): Promise<ExitStatus> {
  for (const [name, headings] of Object.entries(OPENING_TEMPLATES)) {
    const path = join(folder, `${name}.csv`);
    try {
      await mkdir(folder, { recursive: true });
      await writeFile(path, `${headings}\n`, { flag: "wx" });
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      throw new UserError(
        `cannot write ${path}: ${code === "EEXIST" ? "it is there already" : message}`,
      );
    }
    await print(path);
  }
  return ACCEPTED;
}

const THINGS: Readonly<Record<string, string>> = {
  appropriations: "fund",
  programs: "program",
  areas: "area",
};

const line = (name: string, ...cells: string[]) =>
  name.padEnd(56) + cells.map((cell) => cell.padStart(22)).join("");

const figure = (plain: string) => dollars(readAmount(plain, {}).value ?? 0n);

async function printOpening(
  result: OpenResult,
  asOf: string,
  { create }: OpenCommand,
): Promise<void> {
  const { faults, warnings, funds, trialBalance, awards, opened } = result;
  const missing = Object.entries(result.missing)
    .flatMap(([table, count]) => (count > 0 ? counted(count, THINGS[table] ?? table) : []))
    .join(", ");
  for (const { file, line: number, text, code } of faults)
    await print(`${file}, line ${number}: ${text}${code ? ` (${code})` : ""}`);
  const side = (plain: string) => (plain === "0.00" ? "" : figure(plain));
  await print(
    ...(faults.length > 0 ? ["", "These figures leave out the rows above."] : []),
    line(`Trial balance at ${asOf}`, "Debit", "Credit"),
    ...trialBalance.map((row) =>
      line(`  ${row.account} ${row.title}`, side(row.debit), side(row.credit)).trimEnd(),
    ),
    "",
    line("Each fund's cash, to hold against Treasury's", "Unobligated", "Unpaid", "Cash"),
    ...funds.map((row) =>
      line(`  ${row.fund}`, ...[row.unobligated, row.unpaid, row.cash].map(figure)),
    ),
    "",
  );
  for (const warning of warnings) complain(`warning: ${warning}`);
  const whole = `${counted(awards, "award")} in ${counted(funds.length, "fund")}`;
  if (missing)
    await print(
      create
        ? `${opened ? "Added" : "To be added"} to the tables: ${missing}.`
        : `Not in the tables: ${missing}. --create adds them.`,
    );
  await print(
    opened
      ? `Opened ${whole}. The open month is ${shiftMonth(monthOf(asOf), 1)}.`
      : faults.length > 0
        ? `${counted(faults.length, "fault")}. Nothing was opened.`
        : result.awaits
          ? awaiting(result.awaits)
          : `This was a trial, and changed nothing. --final opens ${whole}.`,
  );
}
