/** What was given cannot be read or written. The message names the place and the cause. */
export class InputError extends Error {
  override readonly name = "InputError";
}
