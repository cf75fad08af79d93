import type { Cells, Column, Report, ReportRow, Section, SignOff } from "../model.ts";
import {
  firstTotalled,
  isFigure,
  isPositional,
  PAGE_WIDTH,
  placed,
  printedCell,
  printedLines,
  signers,
  widthOf,
} from "../printed.ts";
import {
  ASIDE,
  BODY,
  CARD,
  GROUP,
  inLatinLetters,
  type Lettering,
  type Measure,
  needsRespelling,
  SECTION,
  STRONG,
  TITLE,
  wrapToWidth,
} from "./lettering.ts";

/** Landscape letter, less its margins, in points. */
export const MEASURE = 720;

const PADDING = 2;
const INDENT = 16;
const LEADING = 1.25;

/** A figure or code shrinks this far to stay on one line. */
const SMALLEST = 0.6;

export interface Piece {
  readonly text: string;
  readonly x: number;
  readonly lettering: Lettering;
  readonly respelled: boolean;
}

export interface Line {
  readonly height: number;
  readonly pieces: readonly Piece[];
  readonly shade?: string;
  /** The color of a rule along its top. */
  readonly rule?: string;
  /** Where that rule runs, if not from side to side. */
  readonly spans?: readonly Slot[];
}

/** The room that a text has, and how it behaves there. */
interface Slot {
  readonly x: number;
  readonly width: number;
  readonly right?: boolean;
  readonly unbroken?: boolean;
}

const WHOLE_LINE: Slot = { x: PADDING, width: MEASURE - 2 * PADDING };

const space = (height: number): Line => ({ height, pieces: [] });

/** One piece for each line that the text takes. */
function fit(measure: Measure, original: string, slot: Slot, wanted: Lettering): Piece[] {
  if (original === "") return [];
  const whole = inLatinLetters(original);
  const respelled = whole !== original && needsRespelling(original);
  const width = measure(whole, wanted);
  if (width <= slot.width) {
    const x = slot.right ? slot.x + slot.width - width : slot.x;
    return [{ text: whole, x, lettering: wanted, respelled }];
  }
  const scale = slot.width / width;
  const shrinks = slot.unbroken && scale >= SMALLEST;
  const lettering = shrinks ? { ...wanted, size: wanted.size * scale } : wanted;
  const texts = shrinks
    ? [whole]
    : wrapToWidth(whole, slot.width, (text) => measure(text, lettering));
  return texts.map((text) => {
    const x = slot.right ? slot.x + slot.width - measure(text, lettering) : slot.x;
    return { text, x, lettering, respelled };
  });
}

/** What runs over is set in, so that it cannot pass for a line of its own. */
function hanging(measure: Measure, text: string, slot: Slot, lettering: Lettering): Piece[] {
  return fit(measure, text, { ...slot, width: slot.width - INDENT }, lettering).map((piece, at) =>
    at === 0 ? piece : { ...piece, x: piece.x + INDENT },
  );
}

function sideBySide(columns: readonly (readonly Piece[])[], { size }: Lettering): Line[] {
  const lines: { height: number; pieces: Piece[] }[] = [];
  for (const pieces of columns) {
    for (const [at, piece] of pieces.entries())
      (lines[at] ??= { height: size * LEADING, pieces: [] }).pieces.push(piece);
  }
  return lines;
}

function paragraph(
  measure: Measure,
  text: string,
  lettering: Lettering,
  slot = WHOLE_LINE,
): Line[] {
  return sideBySide([hanging(measure, text, slot, lettering)], lettering);
}

function band(lines: readonly Line[], shade: string, rule: string): Line[] {
  return [{ ...space(2), rule }, ...lines, space(1)].map((line) => ({ ...line, shade }));
}

export function titleLines(measure: Measure, { agency, id, title, asOf, notes }: Report): Line[] {
  const dateWidth = 100;
  const titled = fit(
    measure,
    `${id}  ${title}`.trim(),
    { x: PADDING, width: MEASURE - dateWidth },
    TITLE,
  );
  const dated = fit(
    measure,
    `As of ${asOf}`,
    { ...WHOLE_LINE, right: true },
    { ...STRONG, size: 9 },
  );
  return [
    ...(agency ? paragraph(measure, agency, { ...STRONG, size: 9 }) : []),
    ...sideBySide([titled, dated], TITLE),
    ...notes.flatMap((note) => paragraph(measure, note, { ...ASIDE, size: 8.5 })),
  ];
}

const NAME: Slot = { x: PADDING, width: 280 };
const SIGNATURE: Slot = { x: 306, width: 280 };
const DATE: Slot = { x: 610, width: MEASURE - 610 - PADDING };

export function signOffLines(measure: Measure, signOff: SignOff): Line[] {
  const signed = signers(signOff).flatMap(([role, names]) => [
    space(18),
    ...paragraph(measure, names || " ", { ...BODY, size: 10 }, NAME),
    { ...space(2), rule: ASIDE.color, spans: [NAME, SIGNATURE, DATE] },
    ...sideBySide(
      [
        fit(measure, role, NAME, STRONG),
        fit(measure, "Signature", SIGNATURE, ASIDE),
        fit(measure, "Date", DATE, ASIDE),
      ],
      STRONG,
    ),
  ]);
  return [space(18), ...paragraph(measure, signOff.subject, SECTION), ...signed];
}

export interface SectionLines {
  top(continued: boolean): Line[];
  row(row: ReportRow): Line[];
  remark(text: string): Line[];
}

export function sectionLines(measure: Measure, { title, columns }: Section): SectionLines {
  const { grid, beneath } = placed(columns);
  const character = MEASURE / (Math.min(widthOf(grid), PAGE_WIDTH) + 1);
  const slots = grid.map((column, at) => ({
    column,
    x: (widthOf(grid.slice(0, at)) + 1) * character + PADDING,
    width: (column.width + 1) * character - 2 * PADDING,
    right: isFigure(column),
    unbroken: column.kind !== "text",
  }));
  const inGrid = (cells: Cells, lettering: Lettering) =>
    slots.map((slot) => fit(measure, printedCell(cells[slot.column.key]), slot, lettering));
  const headings = slots.map((slot) => {
    const { heading } = slot.column;
    return fit(measure, heading, { ...slot, unbroken: !heading.includes(" ") }, STRONG);
  });

  function totalLines(label: string, cells: Cells): Line[] {
    const room = (slots[firstTotalled(grid, cells)]?.x ?? MEASURE) - 2 * PADDING;
    const labelled = fit(measure, label, WHOLE_LINE, STRONG);
    const figures = inGrid(cells, STRONG);
    return measure(inLatinLetters(label), STRONG) <= room
      ? sideBySide([labelled, ...figures], STRONG)
      : [...sideBySide([labelled], STRONG), ...sideBySide(figures, STRONG)];
  }

  return {
    top: (continued) => [
      space(10),
      ...paragraph(measure, title && continued ? `${title} (continued)` : (title ?? ""), SECTION),
      ...band(sideBySide(headings, STRONG), "#dfe7f2", GROUP.color),
    ],
    row(row) {
      if (row.kind === "heading") return [space(5), ...paragraph(measure, row.text, GROUP)];
      const below = beneath.flatMap((column) => beneathLines(measure, column, row.cells));
      return row.kind === "total"
        ? band([...totalLines(row.label, row.cells), ...below], "#f0f1f2", ASIDE.color)
        : [
            { ...space(2), rule: "#dfe1e2" },
            ...sideBySide(inGrid(row.cells, BODY), BODY),
            ...below,
          ];
    },
    remark: (text) => [space(3), ...paragraph(measure, text, BODY)],
  };
}

function beneathLines(measure: Measure, column: Column, cells: Cells): Line[] {
  const { heading } = column;
  const texts = printedLines(column, cells);
  if (texts.length === 0) return [];
  const label = fit(measure, heading && `${heading}: `, { x: INDENT, width: MEASURE / 4 }, ASIDE);
  const x = INDENT + Math.max(0, ...label.map((piece) => measure(piece.text, ASIDE) + PADDING));
  const slot = { x, width: MEASURE - PADDING - x };
  const lettering = texts.some(isPositional) ? CARD : { ...ASIDE, color: BODY.color };
  return sideBySide(
    [label, texts.flatMap((line) => hanging(measure, line, slot, lettering))],
    ASIDE,
  );
}
