/** A fault that the user can mend. Its message says how, and is shown without a stack trace. */
export class UserError extends Error {
  override readonly name: string = "UserError";
}
