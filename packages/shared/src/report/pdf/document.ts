import { setImmediate } from "node:timers/promises";
import PdfDocument from "pdfkit";
import { visible } from "../../visible.ts";
import type { Report } from "../model.ts";
import { BASELINE, drawing, FACES, MARGIN } from "./drawing.ts";
import { ASIDE, inLatinLetters, type Lettering, type Measure } from "./lettering.ts";
import { pageNumbers } from "./page-numbers.ts";
import { DEPTH, paginate } from "./pages.ts";
import { type Line, MEASURE } from "./lines.ts";

type Document = PDFKit.PDFDocument;

const FOOTER_TOP = MARGIN + DEPTH + 8;
const FOOTER_HEIGHT = 10;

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
  const fonts = Object.fromEntries(FACES.map((face) => [face, standardFont(document, face)]));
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
    Object.assign(document.page.fonts, fonts);
    document.addContent(
      drawing(lines, MARGIN) + drawing([footer(measure, made, lines)], FOOTER_TOP),
    );
    const written: Uint8Array | null = document.read();
    if (written) yield written;
    // Drawing never waits, and a worker must still renew its locks during a long report.
    await setImmediate();
  }
  numbers.fillIn();
  document.end();
  yield* document;
}

function standardFont(document: Document, face: string): PDFKit.PDFKitReference {
  const font = document.ref({
    Type: "Font",
    Subtype: "Type1",
    BaseFont: face,
    Encoding: "WinAnsiEncoding",
  });
  font.end(undefined);
  return font;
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
