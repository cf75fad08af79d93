import { type Reading, spreadsheetFault, unwrap } from "./reading.ts";

/** A code in capitals. One that is all digits gets back its leading zeros, up to `digits`. */
export function readCode(text: string, digits = 0): Reading<string> {
  const code = unwrap(text).toUpperCase();
  const number = /^(\d+)(?:[.,]00?)?$/.exec(code)?.[1];
  if (number !== undefined) return { value: number.padStart(digits, "0") };
  // 1E5 is a good batch number. A spreadsheet always writes the exponent's sign.
  if (/^\d+(?:[.,]\d+)?E\+\d+$/.test(code)) {
    return {
      problem:
        "a spreadsheet turned it into scientific notation, which loses digits; format the column as text and type it again",
    };
  }
  const problem = spreadsheetFault(code);
  return problem ? { problem } : { value: code };
}
