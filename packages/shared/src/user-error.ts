/** A fault that the user can mend. Its message says how, and is shown without a stack trace. */
export class UserError extends Error {
  override readonly name: string = "UserError";
}

/** One that lies in a single option, filter or parameter. */
export class FieldError extends UserError {
  readonly field: string;

  constructor(field: string, message: string) {
    super(message);
    this.field = field;
  }
}
