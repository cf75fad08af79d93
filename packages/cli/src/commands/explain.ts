import { printedCode, UserError, wrap } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { SYSTEMS } from "../systems.ts";
import { print, printJson } from "../terminal.ts";

export function explanations() {
  return SYSTEMS.flatMap(({ name, catalogue }) =>
    Object.entries(catalogue)
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([key, explanation]) => ({ system: name, code: printedCode(key), ...explanation })),
  );
}

export async function explain(
  wanted: string | undefined,
  { json }: { json?: boolean },
): Promise<ExitStatus> {
  const all = explanations();
  const exact = all.filter(({ code }) => wanted === undefined || code === wanted.toUpperCase());
  const found =
    exact.length > 0 ? exact : all.filter(({ code }) => Number(code) === Number(wanted));
  if (found.length === 0)
    throw new UserError(
      `there is no message code "${wanted}"; \`fundline explain\` lists them all`,
    );

  const indented = (text: string) => wrap(text, 92).map((line) => `    ${line}`);
  if (json) await printJson(found);
  else {
    await print(
      ...found.flatMap(({ system, code, severity, text, meaning, remedy }, at) => [
        ...(at > 0 ? [""] : []),
        `${system.toUpperCase()} ${code} (${severity})  ${text}`,
        ...indented(meaning),
        ...indented(`What to do: ${remedy}`),
      ]),
    );
  }
  return ACCEPTED;
}
