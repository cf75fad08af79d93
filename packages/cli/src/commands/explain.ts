import { UserError, wrap } from "@fundline/shared";
import { ACCEPTED, type ExitStatus } from "../exit-status.ts";
import { explanations } from "../explanations.ts";
import { print, printJson } from "../terminal.ts";

export async function explain(
  wanted: string | undefined,
  { json }: { json?: boolean },
): Promise<ExitStatus> {
  const found = explanations(wanted);
  if (found.length === 0)
    throw new UserError(
      `there is no message code "${wanted}"; \`fundline explain\` lists them all`,
    );

  const indented = (text: string) => wrap(text, 92).map((line) => `    ${line}`);
  if (json) await printJson(found);
  else {
    await print(
      ...found.flatMap(({ system, code, severity, text, meaning, remedy, guess }, at) => [
        ...(at > 0 ? [""] : []),
        `${system.toUpperCase()} ${code} (${severity})  ${text}`,
        ...indented(meaning),
        ...indented(`What to do: ${remedy}`),
        ...(guess ? indented(`The condition is a guess. ${guess}`) : []),
      ]),
    );
  }
  return ACCEPTED;
}
