import { booksExist, readSettings, type Settings, type Storage } from "@fundline/platform";
import { withStorage } from "../home.ts";
import { complain } from "../terminal.ts";

export const noBooksIn = ({ home }: Settings) =>
  `there are no books in ${home}; if yours are elsewhere, run this there or set FUNDLINE_HOME`;

/** In the wrong folder, new and empty books would pass for the agency's. */
export function readingBooks<T>(work: (storage: Storage) => Promise<T>): Promise<T> {
  const settings = readSettings();
  if (!booksExist(settings)) complain(`warning: ${noBooksIn(settings)}`);
  return withStorage(work, settings);
}
