import type { Reading } from "./reading.ts";

export function readCode(text: string, digits = 0): Reading<string> {
  const code = text.trim().toUpperCase();
  return { value: /^\d+$/.test(code) ? code.padStart(digits, "0") : code };
}
