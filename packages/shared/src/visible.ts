/** What could move a cursor, start a line or reverse a figure. */
const CONTROLS = /[\u0000-\u001f\u007f-\u009f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/g;

/** Text as one line, with a blank for each control character. All that a person reads passes here. */
export function visible(text: string): string {
  return text.replace(CONTROLS, " ");
}

/** The same JSON, with escapes for the control characters that `JSON.stringify` leaves as they are. */
export function visibleJson(json: string): string {
  return json.replace(CONTROLS, (control) =>
    control === "\n" ? control : `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}
