import { UserError } from "@fundline/shared";

/** Splits an argument such as `amount=950.00`. */
export function readAssignment(argument: string): [name: string, value: string] {
  const [, name, value = ""] = /^([^=]+)=(.*)$/s.exec(argument) ?? [];
  if (!name)
    throw new UserError(`"${argument}" should be a name and a value, such as amount=950.00`);
  return [name.trim().toLowerCase(), value.trim()];
}
