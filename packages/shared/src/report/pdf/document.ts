import { setImmediate } from "node:timers/promises";
import PdfDocument from "pdfkit";
import { visible } from "../../visible.ts";
import type { Report } from "../model.ts";
import { ASIDE, inLatinLetters, type Lettering, type Measure } from "./lettering.ts";
import { DEPTH, paginate } from "./pages.ts";
import { type Line, MEASURE } from "./lines.ts";

type Document = PDFKit.PDFDocument;

const MARGIN = 36;

const RESPELLED =
  "Some names on this page are respelled in plain Latin letters. The other formats give them exactly.";

/** The same report always gives the same bytes: the file is dated by the report, not the clock. */
export async function* renderPdf(report: Report): AsyncIterable<Uint8Array> {
  const document = new PdfDocument({
    autoFirstPage: false,
    lang: "en-US",
    displayTitle: true,
    info: {
      Title: visible(`${report.id} ${report.title}`),
      Creator: "Fundline",
      CreationDate: new Date(report.asOf),
    },
  });
  const measure = measureIn(document);
  let number = 0;
  for await (const lines of paginate(report, measure)) {
    document.addPage({ size: "LETTER", layout: "landscape", margin: 0 });
    const page = `${inLatinLetters(report.id)}   Page ${++number}`;
    draw(document, lines, MARGIN);
    draw(document, [footer(measure, page, lines)], MARGIN + DEPTH + 8);
    const written: Uint8Array | null = document.read();
    if (written) yield written;
    // Drawing never waits, and a worker must still renew its locks during a long report.
    await setImmediate();
  }
  document.end();
  yield* document;
}

function footer(measure: Measure, page: string, lines: readonly Line[]): Line {
  const piece = (text: string, x: number) => ({ text, x, lettering: ASIDE, respelled: false });
  const respelled = lines.some(({ pieces }) => pieces.some((each) => each.respelled));
  const numbered = piece(page, MEASURE - measure(page, ASIDE));
  return { height: 10, pieces: respelled ? [piece(RESPELLED, 0), numbered] : [numbered] };
}

function measureIn(document: Document): Measure {
  const widths: Record<Lettering["face"], number[]> = {
    Helvetica: [],
    "Helvetica-Bold": [],
    Courier: [],
  };
  return (text, { face, size }) => {
    const known = widths[face];
    let width = 0;
    for (let at = 0; at < text.length; at++) {
      width += known[text.charCodeAt(at)] ??= document.font(face, 1).widthOfString(text.charAt(at));
    }
    return width * size;
  };
}

function draw(document: Document, lines: readonly Line[], top: number): void {
  let y = top;
  let ink: Lettering | undefined;
  for (const { height, pieces, shade, rule } of lines) {
    // Shades overlap a little, or a reader shows a seam between one line's and the next's.
    if (shade) document.rect(MARGIN, y, MEASURE, height + 0.5).fill(shade);
    if (rule) document.rect(MARGIN, y, MEASURE, 0.5).fill(rule);
    if (shade || rule) ink = undefined;
    for (const { text, x, lettering } of pieces) {
      if (lettering !== ink)
        document.font(lettering.face, lettering.size).fillColor(lettering.color);
      ink = lettering;
      document.text(text, MARGIN + x, y + height * 0.72, {
        lineBreak: false,
        baseline: "alphabetic",
      });
    }
    y += height;
  }
}
