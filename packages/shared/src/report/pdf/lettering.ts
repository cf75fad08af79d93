import anyAscii from "any-ascii";
import { visible } from "../../visible.ts";

/** The faces are among those that every PDF reader has. Sizes are in points. */
export interface Lettering {
  readonly face: "Helvetica" | "Helvetica-Bold" | "Courier";
  readonly size: number;
  readonly color: string;
}

export type Measure = (text: string, lettering: Lettering) => number;

const NAVY = "#1a4480";
const GRAY = "#565c65";

export const BODY: Lettering = { face: "Helvetica", size: 8, color: "#000000" };
export const STRONG: Lettering = { ...BODY, face: "Helvetica-Bold" };
export const ASIDE: Lettering = { ...BODY, size: 7.5, color: GRAY };
export const CARD: Lettering = { ...ASIDE, face: "Courier", color: BODY.color };
export const GROUP: Lettering = { ...STRONG, color: NAVY };
export const SECTION: Lettering = { ...GROUP, size: 10 };
export const TITLE: Lettering = { ...GROUP, size: 13 };

/** Those faces hold the letters of Windows-1252 and no others. */
const FOREIGN = /[^ -~\u00a0-\u00ac\u00ae-\u00ff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]/gu;

/** Text that the faces can show: any other letter is spelled in Latin ones. */
export function inLatinLetters(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return visible(text)
    .normalize("NFC")
    .replace(FOREIGN, (letter) => anyAscii(letter) || (/[\p{M}\p{Cf}]/u.test(letter) ? "" : "?"));
}

export function needsRespelling(text: string): boolean {
  return /[^ -~]/.test(text) && inLatinLetters(text) !== visible(text).normalize("NFC");
}

/** Breaks at blanks, and inside a word only where the word is wider than the room. */
export function wrapToWidth(
  text: string,
  room: number,
  widthOf: (text: string) => number,
): string[] {
  const lines: string[] = [];
  let rest = text.trimEnd();
  do {
    let end = 0;
    for (let used = 0; end < rest.length; end++) {
      used += widthOf(rest.charAt(end));
      if (used > room && end > 0) break;
    }
    const blank = end < rest.length ? rest.lastIndexOf(" ", end) : -1;
    if (blank > 0) end = blank;
    lines.push(rest.slice(0, end).trimEnd());
    rest = rest.slice(end).trimStart();
  } while (rest !== "");
  return lines;
}
