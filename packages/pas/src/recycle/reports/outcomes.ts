import type { OutcomePage } from "@fundline/platform";
import { dollars, type Outcome, plainAmount, toMessage } from "@fundline/shared";
import { readEntries } from "../../books/rules/entries.ts";
import { type Entered, readKey } from "../../cards/entered.ts";
import { readTransaction } from "../../input/transaction.ts";
import type { Tables } from "../../tables/tables.ts";
import type { RegisterPage } from "../rules/outcomes.ts";

export function toOutcomes(
  { batches, lines, notices }: RegisterPage,
  tables: Tables,
  only?: "troubled",
  describeAll = false,
): OutcomePage {
  const outcomes: Outcome[] = [];
  for (const [index, line, entered, status, , , entries, findings = []] of lines) {
    const batch = batches[index];
    if (!batch || (only && findings.length === 0)) continue;
    outcomes.push({
      system: "pas",
      file: batch.file,
      line,
      batch: batch.number,
      status,
      messages: findings.map((finding) => toMessage(tables.standards.messages, finding)),
      entries: readEntries(entries).map(({ tac, amount }) => ({
        tac,
        amount: plainAmount(amount),
      })),
      subject:
        describeAll || findings.length > 0
          ? describeEntered(entered, tables, batch.arrivedOn)
          : undefined,
    });
  }
  return { outcomes, notices };
}

const SCREENFUL = 100;

/** For a person who is paging, and will stop long before the page ends. */
export function* toScreenfuls(
  page: RegisterPage,
  tables: Tables,
  only: "troubled" | undefined,
  fromLine: number,
): Iterable<OutcomePage> {
  yield { outcomes: [], notices: page.notices };
  const lines = page.lines.filter(([, line]) => line >= fromLine);
  for (let at = 0; at < lines.length; at += SCREENFUL)
    yield toOutcomes(
      { ...page, lines: lines.slice(at, at + SCREENFUL), notices: [] },
      tables,
      only,
      true,
    );
}

/** A transaction in a few words: `301 CDB B-88-MC-17-0001 $1,200.00`. */
function describeEntered(entered: Entered, tables: Tables, arrivedOn: string): string {
  const { tac, modifier } = readKey(entered);
  const { program, project, amount } = readTransaction(entered, tables, arrivedOn)?.values ?? {};
  return [tac + modifier, program, project, amount && dollars(amount)].filter(Boolean).join(" ");
}
