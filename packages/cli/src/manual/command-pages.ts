import { variables } from "@fundline/platform";
import type { Argument, Command } from "commander";
import { code, codes, page, table } from "./markdown.ts";

export function commandsPage(program: Command): string {
  return page(
    "Commands",
    "Results go to standard output; logs and progress go to standard error. The exit status is 0 if " +
      "all was accepted, 1 if something was refused or `verify` found a difference, and 2 if the " +
      "command could not run or a file could not be read.",
    ...program.commands.flatMap((command) => describe(command, program.name())),
  );
}

function describe(command: Command, parent: string): string[] {
  const name = `${parent} ${command.name()}`;
  if (command.commands.length > 0) return command.commands.flatMap((sub) => describe(sub, name));

  const given = command.registeredArguments;
  const explained = [
    ...given.map((argument) => [code(spelt(argument)), about(argument)]),
    ...command.options.map((option) => [code(option.flags), about(option)]),
  ].filter(([, meaning]) => meaning);
  return [
    `## ${code([name, ...given.map(spelt)].join(" "))}`,
    `${command.description().replace(/^./, (first) => first.toUpperCase())}.`,
    ...(explained.length > 0 ? [table(["Takes", "Meaning"], explained)] : []),
  ];
}

function spelt(argument: Argument): string {
  const name = argument.name() + (argument.variadic ? "..." : "");
  return argument.required ? `<${name}>` : `[${name}]`;
}

function about({ description, argChoices }: Pick<Argument, "description" | "argChoices">): string {
  return [description, argChoices && `one of ${codes(argChoices)}`].filter(Boolean).join("; ");
}

export function settingsPage(): string {
  return page(
    "Settings",
    "Settings are environment variables. An empty one counts as unset.",
    table(
      ["Variable", "Default", "Meaning"],
      Object.entries(variables.shape).map(([name, schema]) => {
        const { data } = schema.safeParse(undefined);
        return [code(name), data === undefined ? "" : code(String(data)), schema.description];
      }),
    ),
  );
}
