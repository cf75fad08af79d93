import {
  type Asking,
  type Command,
  type CommandResult,
  recordActs,
  select,
  type System,
  type Writing,
} from "@fundline/platform";

/** Enables a user whom the console has added as disabled. */
export interface AdmitCommand extends Command {
  readonly type: "admit-user";
  readonly name: string;
}

export interface AdmitResult {
  /** The approval that it waits for, with the user still disabled. */
  readonly awaits?: number;
  readonly user?: Record<"name" | "role" | "office", string> &
    Record<"approver" | "cases", boolean>;
  /** New books have nobody yet to be the second person. */
  readonly isFirst: boolean;
}

export const isAdmitCommand = (command: Command): command is AdmitCommand =>
  command.type === "admit-user";

export async function admitUser(
  writing: Writing,
  system: System,
  { name }: AdmitCommand,
): Promise<CommandResult> {
  const { tx, submission, askedBy } = writing;
  const others = await select(
    tx,
    "select from access.account where approver and not disabled and name <> $1",
    [submission.submittedBy],
  );
  const isFirst = !askedBy && others.length === 0 && (await system.booksDate?.(tx)) === undefined;
  const [user] = await select<NonNullable<AdmitResult["user"]>>(
    tx,
    "update access.account set disabled = false where name = $1 returning name, role, office, approver, sees_cases as cases",
    [name],
  );
  await recordActs(writing, [{ action: "user-changed", subject: name, details: "enabled" }]);
  return { result: { user, isFirst } satisfies AdmitResult };
}

/** Any user could be its inviter under another name, so every one needs a second person. */
export function askAboutUser(result: unknown): Asking | undefined {
  const { user, isFirst } = result as AdmitResult;
  if (!user || isFirst) return undefined;
  return {
    kind: "user",
    subject: user.name,
    summary: `add the user ${user.name}${user.approver ? ", as an approver" : ""}`,
    details: [
      `role: ${user.role}`,
      `office: ${user.office}`,
      `sees cases: ${user.cases ? "yes" : "no"}`,
    ],
    undone: {},
  };
}
