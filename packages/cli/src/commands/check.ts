import { recognise } from "@fundline/intake";
import { type Queryable, readSettings, type Sender, type System } from "@fundline/platform";
import { emptyTally, refusedIn, UnreadableInput, UserError } from "@fundline/shared";
import { accountOfOutcomes, describeTally, FORESEEN } from "../account-of-outcomes.ts";
import { ACCEPTED, type ExitStatus, FAILED, REFUSED, worst } from "../exit-status.ts";
import { senderFor } from "../home.ts";
import { type InputFile, inputFile } from "../input-files.ts";
import { preview } from "../preview.ts";
import { SYSTEMS } from "../systems.ts";
import { complain, print, printJson } from "../terminal.ts";
import { asDataActFile, checkDataActFiles, type DataActOptions } from "./check-data-act.ts";
import type { CycleOptions } from "./process.ts";
import { readingAnyBooks } from "./reading-books.ts";

export async function check(
  paths: string[],
  options: CycleOptions & DataActOptions,
): Promise<ExitStatus> {
  const sender = senderFor(options);
  const files = await Promise.all(paths.map(inputFile));
  const systems = await Promise.all(files.map(systemOf));
  const reported = await Promise.all(
    files.map((file, at) => (systems[at] ? undefined : asDataActFile(file))),
  );
  if (reported.some(Boolean)) {
    const other = files[reported.indexOf(undefined)];
    if (other)
      throw new UserError(
        `${other.name} is not DATA Act File A, B or C, as the others are; check it by itself`,
      );
    return checkDataActFiles(
      reported.flatMap((file) => file ?? []),
      options,
    );
  }
  if (options.month ?? options.previous)
    throw new UserError("--month and --previous go only with DATA Act files");

  const checkWith = (db?: Queryable) => checkFiles(db, sender, files, options.json);
  if (systems.every((system) => !system || system.editsNeedTables === false)) return checkWith();
  return readingAnyBooks(
    ({ db }) => checkWith(db),
    () => {
      complain("there are no books here yet, so nothing was matched against your own tables");
      return checkWith();
    },
  );
}

/** A file that cannot be read has none, and is reported in its turn. */
function systemOf({ bytes }: InputFile): Promise<System | undefined> {
  return recognise(SYSTEMS, bytes).then(
    ({ system }) => system,
    () => undefined,
  );
}

async function checkFiles(
  db: Queryable | undefined,
  sender: Sender,
  files: readonly InputFile[],
  json: boolean | undefined,
): Promise<ExitStatus> {
  const account = accountOfOutcomes(FORESEEN);
  let status: ExitStatus = ACCEPTED;
  for (const file of files) {
    const tally = emptyTally();
    try {
      if (!json) await print(file.name);
      for await (const page of preview(db, sender, file, readSettings())) {
        for (const unread of page.unread ?? []) complain(`${file.name}: ${unread}`);
        for (const outcome of page.outcomes) {
          tally[outcome.status]++;
          if (outcome.status === "posted" && outcome.messages.length > 0) tally.warned++;
        }
        if (page.notices.length + refusedIn(tally) > 0) status = worst(status, REFUSED);
        if (json) page.notices.forEach(complain);
        await (json ? printJson(page.outcomes) : account.add(page));
      }
      if (!json) await account.endFile().then(() => print(`  ${describeTally(tally, FORESEEN)}`));
    } catch (error) {
      if (!(error instanceof UnreadableInput)) throw error;
      complain(`${file.name} could not be taken in: ${error.message}`);
      status = FAILED;
    }
  }
  if (!json) await account.end();
  return status;
}
