type Cell = string | undefined;

export const code = (text: string) => `\`${text}\``;

export const codes = (words: readonly string[]) => words.map(code).join(", ");

export const bold = (text: string) => `**${text}**`;

export function table(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  const line = (cells: readonly Cell[]) =>
    `| ${cells.map((cell = "") => cell.replaceAll("|", "\\|").replace(/\s+/g, " ")).join(" | ")} |`;
  return [line(headings), `|${"---|".repeat(headings.length)}`, ...rows.map(line)].join("\n");
}

export function page(title: string, ...blocks: string[]): string {
  const notice = "<!-- Generated from the code by `npm run docs`. Do not edit. -->";
  return `${[notice, `# ${title}`, ...blocks].join("\n\n")}\n`;
}
