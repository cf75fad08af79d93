import { noTransactions, recognise } from "@fundline/intake";
import type { OutcomePage, Queryable, Sender, Settings } from "@fundline/platform";
import type { InputFile } from "./input-files.ts";
import { SYSTEMS } from "./systems.ts";

/** Reads the file twice, since a batch is judged by totals that may come after its first line. */
export async function* preview(
  db: Queryable | undefined,
  sender: Sender,
  { name, bytes }: InputFile,
  settings: Settings,
): AsyncIterable<OutcomePage & { readonly unread?: readonly string[] }> {
  const { system, chunks, unread } = await recognise(SYSTEMS, bytes);
  const editor = await system.editor(db, sender);
  const summaries = [];
  for await (const { body } of chunks) summaries.push(editor.edit(body).summary);
  if (summaries.length === 0) throw noTransactions(unread);
  if (unread.length > 0) yield { outcomes: [], notices: [], unread };

  async function* edited() {
    for await (const { body } of (await recognise(SYSTEMS, bytes)).chunks)
      yield { body, findings: editor.edit(body).findings };
  }
  yield* editor.preview({ name, summaries }, edited(), settings);
}
