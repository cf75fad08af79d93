import {
  openEmptyBooks,
  openForReading,
  readSettings,
  type Settings,
  type Storage,
} from "@fundline/platform";
import { UserError } from "@fundline/shared";
import { logFor } from "../home.ts";
import { SYSTEMS } from "../systems.ts";
import { complain } from "../terminal.ts";

export const noBooksIn = ({ home, databaseUrl }: Settings) =>
  databaseUrl
    ? "there are no books in the database that DATABASE_URL names"
    : `there are no books in ${home}; if yours are elsewhere, run this there or set FUNDLINE_HOME`;

/** Runs a command that writes nothing, or `otherwise` where there are no books. */
export async function readingAnyBooks<T>(
  work: (storage: Storage) => Promise<T>,
  otherwise: (settings: Settings) => Promise<T>,
  purpose?: "back up",
): Promise<T> {
  const settings = readSettings();
  const storage = await openForReading(settings, logFor(settings), SYSTEMS, purpose);
  if (!storage) return otherwise(settings);
  if (storage.postgres.unsound && !purpose) complain(`warning: ${storage.postgres.unsound}`);
  return work(storage).finally(storage.close);
}

/** In the wrong place it answers as empty books would, but makes none that could pass for the agency's. */
export function readingBooks<T>(
  work: (storage: Storage, found: boolean) => Promise<T>,
): Promise<T> {
  return readingAnyBooks(
    (storage) => work(storage, true),
    async (settings) => {
      complain(`warning: ${noBooksIn(settings)}`);
      const empty = await openEmptyBooks(settings, logFor(settings), SYSTEMS).catch((error) => {
        // A host that uses another's Postgres need have none of its own to make them with.
        throw settings.databaseUrl ? new UserError("`fundline migrate` begins them.") : error;
      });
      return work(empty, false).finally(empty.close);
    },
  );
}
