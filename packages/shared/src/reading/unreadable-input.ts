import { UserError } from "../user-error.ts";

export interface Place {
  readonly line?: number;
  readonly column?: string;
}

/** A file that cannot be read safely. The message lacks only the name of the file. */
export class UnreadableInput extends UserError {
  override readonly name = "UnreadableInput";
  readonly line?: number;
  readonly column?: string;

  constructor(cause: string, { line, column }: Place = {}) {
    const place = [line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(", ");
    super(place ? `${place}: ${cause}` : cause);
    if (line !== undefined) this.line = line;
    if (column !== undefined) this.column = column;
  }
}

/** A fault that a sound file has too while it is still being written. */
export class CutShort extends UnreadableInput {
  /** What shows it, in a few words. */
  readonly sign: string;

  constructor(sign: string, cause: string, place?: Place) {
    super(cause, place);
    this.sign = sign;
  }
}
