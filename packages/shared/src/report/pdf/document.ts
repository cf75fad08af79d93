import { setImmediate } from "node:timers/promises";
import PdfDocument from "pdfkit";
import { visible } from "../../visible.ts";
import type { Report } from "../model.ts";
import { ASIDE, inLatinLetters, type Lettering, type Measure } from "./lettering.ts";
import { pageNumbers } from "./page-numbers.ts";
import { DEPTH, paginate } from "./pages.ts";
import { type Line, MEASURE } from "./lines.ts";

type Document = PDFKit.PDFDocument;

const MARGIN = 36;
const FOOTER_TOP = MARGIN + DEPTH + 8;
const FOOTER_HEIGHT = 10;

/** How far down its line the letters stand. */
const BASELINE = 0.72;

const RESPELLED =
  "Some names on this page are respelled in plain Latin letters. The other formats give them exactly.";

export async function* renderPdf(report: Report): AsyncIterable<Uint8Array> {
  const { madeAt } = report;
  const document = new PdfDocument({
    autoFirstPage: false,
    lang: "en-US",
    displayTitle: true,
    info: {
      Title: visible(`${report.id} ${report.title}`),
      Creator: "Fundline",
      CreationDate: madeAt ?? new Date(report.asOf),
    },
  });
  const measure = measureIn(document);
  const numbers = pageNumbers(
    document,
    measure,
    MARGIN + MEASURE,
    FOOTER_TOP + FOOTER_HEIGHT * BASELINE,
  );
  const when = madeAt ? `   Made ${madeAt.toISOString().slice(0, 16).replace("T", " ")} UTC` : "";
  const made = inLatinLetters(report.id) + when;
  for await (const lines of paginate(report, measure)) {
    document.addPage({ size: "LETTER", layout: "landscape", margin: 0 });
    numbers.reserve();
    draw(document, lines, MARGIN);
    draw(document, [footer(measure, made, lines)], FOOTER_TOP);
    const written: Uint8Array | null = document.read();
    if (written) yield written;
    // Drawing never waits, and a worker must still renew its locks during a long report.
    await setImmediate();
  }
  numbers.fillIn();
  document.end();
  yield* document;
}

function footer(measure: Measure, made: string, lines: readonly Line[]): Line {
  const piece = (text: string, x: number) => ({ text, x, lettering: ASIDE, respelled: false });
  const respelled = lines.some(({ pieces }) => pieces.some((each) => each.respelled));
  const notice = respelled ? [piece(RESPELLED, measure(made, ASIDE) + 24)] : [];
  return { height: FOOTER_HEIGHT, pieces: [piece(made, 0), ...notice] };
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
  for (const { height, pieces, shade, rule, spans = [{ x: 0, width: MEASURE }] } of lines) {
    // Shades overlap a little, or a reader shows a seam between one line's and the next's.
    if (shade) document.rect(MARGIN, y, MEASURE, height + 0.5).fill(shade);
    if (rule) for (const { x, width } of spans) document.rect(MARGIN + x, y, width, 0.5).fill(rule);
    if (shade || rule) ink = undefined;
    for (const { text, x, lettering } of pieces) {
      if (lettering !== ink)
        document.font(lettering.face, lettering.size).fillColor(lettering.color);
      ink = lettering;
      document.text(text, MARGIN + x, y + height * BASELINE, {
        lineBreak: false,
        baseline: "alphabetic",
      });
    }
    y += height;
  }
}
