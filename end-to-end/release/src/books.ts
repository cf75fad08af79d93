/** One set of books, and a way to give Fundline's commands on them. */
export interface Books {
  run(...words: string[]): Promise<{ status: number | null; stdout: string; stderr: string }>;
  /** Writes an input file, and gives its path. */
  write(name: string, content: string): string;
}

/** What a command prints, which must end with this status. */
export async function printed(books: Books, words: readonly string[], wanted = 0): Promise<string> {
  const { status, stdout, stderr } = await books.run(...words);
  if (status !== wanted)
    throw new Error(`fundline ${words.join(" ")} exited ${status}:\n${stdout}${stderr}`);
  return stdout;
}
