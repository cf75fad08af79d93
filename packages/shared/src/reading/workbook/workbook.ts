import { posix } from "node:path";
import type { Day } from "../../calendar.ts";
import type { Bytes } from "../bytes.ts";
import { LIMITS } from "../limits.ts";
import type { Grid, GridRow } from "../table/grid.ts";
import { UnreadableInput } from "../unreadable-input.ts";
import { SERIAL_EPOCH } from "../values/date.ts";
import { type Archive, damaged, openArchive, type Part, tooLarge } from "./archive.ts";
import { builtInFormat, customFormat, type NumberFormat } from "./formats.ts";
import { type Lookups, outlineOf, worksheetRows } from "./worksheet.ts";
import { isCellText, isSet, unescaped, visit, type Visitor } from "./xml.ts";

/** Day 0 in workbooks that began on an old Macintosh. */
const EPOCH_OF_1904: Day = "1904-01-01";

interface Link {
  readonly id: string;
  readonly type: string;
  readonly path: string;
}

/** The worksheets that a person sees on opening the workbook. */
export async function workbookGrids(bytes: Bytes): Promise<Grid[]> {
  const archive = await openArchive(bytes);
  const main = (await linksOf(archive, "")).find(({ type }) => type === "officeDocument");
  if (!main?.path.endsWith("workbook.xml")) {
    throw new UnreadableInput(
      "this is a zip archive or a document, but not an .xlsx workbook. Unpack it, or save it as .xlsx or CSV.",
    );
  }
  const links = await linksOf(archive, main.path);
  const linked = (type: string) => {
    const link = links.find((candidate) => candidate.type === type);
    return link && partAt(archive, link.path);
  };
  const { sheets, epoch, uncalculated } = await contentsOf(partAt(archive, main.path));
  const lookups = {
    texts: await sharedTextsOf(linked("sharedStrings")),
    formats: await formatsOf(linked("styles")),
    epoch,
    uncalculated,
  };
  const grids: Grid[] = [];
  for (const { name, id } of sheets) {
    const link = links.find((candidate) => candidate.id === id);
    if (!link) throw damaged("a worksheet is missing");
    if (link.type === "worksheet")
      grids.push(await gridOf(name, partAt(archive, link.path), lookups));
  }
  return grids;
}

/** The parts that hold cells, or only say how they look and who saved them. */
const PLAIN_PART =
  /\/$|\.rels$|^\[content_types\]\.xml$|^(docprops|docmetadata|customxml)\/|^xl\/((workbook|styles|sharedstrings|calcchain|metadata)\.xml$|(theme|worksheets|tables|printersettings|persons)\/)/;

export async function holdsMoreThanCells(bytes: Bytes): Promise<boolean> {
  const archive = await openArchive(bytes);
  const paths = [...archive.keys()];
  if (!paths.every((path) => PLAIN_PART.test(path))) return true;
  const { sheets: visible } = await contentsOf(partAt(archive, "xl/workbook.xml"));
  return paths.filter((path) => /^xl\/worksheets\/[^/]+$/.test(path)).length > visible.length;
}

function partAt(archive: Archive, path: string): Part {
  const part = archive.get(path);
  if (!part) throw damaged("a part of it is missing");
  return part;
}

/** Visits a part whose content is kept in memory. */
async function load(part: Part | undefined, visitor: Visitor): Promise<void> {
  if (!part) return;
  if (part.size > LIMITS.workbookTableBytes) {
    throw tooLarge("has texts or styles that take", LIMITS.workbookTableBytes);
  }
  await visit(part, visitor);
}

async function linksOf(archive: Archive, path: string): Promise<Link[]> {
  const { dir, base } = posix.parse(path);
  const links: Link[] = [];
  await load(archive.get(posix.join(dir, "_rels", `${base}.rels`)), {
    open(name, { Id = "", Type = "", Target = "" }) {
      if (name !== "Relationship" || Target === "") return;
      const target = posix.resolve("/", dir, Target).slice(1).toLowerCase();
      links.push({ id: Id, type: posix.basename(Type), path: target });
    },
  });
  return links;
}

async function contentsOf(part: Part) {
  const sheets: { name: string; id: string | undefined }[] = [];
  let epoch = SERIAL_EPOCH;
  let uncalculated = false;
  await load(part, {
    open(element, attributes) {
      const { date1904, name = "", state = "visible" } = attributes;
      if (element === "workbookPr" && isSet(date1904)) epoch = EPOCH_OF_1904;
      if (element === "calcPr") {
        const { fullCalcOnLoad, calcCompleted = "1", calcOnSave = "1" } = attributes;
        uncalculated = isSet(fullCalcOnLoad) || !isSet(calcCompleted) || !isSet(calcOnSave);
      }
      if (element !== "sheet" || state !== "visible") return;
      const id = Object.entries(attributes).find(([key]) => key.endsWith(":id"))?.[1];
      if (sheets.push({ name, id }) > LIMITS.worksheets) {
        throw new UnreadableInput(
          `the workbook has more than ${LIMITS.worksheets} worksheets. Save the table as a file of its own.`,
        );
      }
    },
  });
  return { sheets, epoch, uncalculated };
}

async function sharedTextsOf(part: Part | undefined): Promise<string[]> {
  const texts: string[] = [];
  let runs = "";
  await load(part, {
    close(name, text, parent) {
      if (isCellText(name, parent)) runs += text;
      if (name !== "si") return;
      texts.push(unescaped(runs));
      runs = "";
    },
  });
  return texts;
}

async function formatsOf(part: Part | undefined): Promise<Lookups["formats"]> {
  const custom = new Map<number, NumberFormat | undefined>();
  const ids: number[] = [];
  await load(part, {
    open(name, { numFmtId = "0", formatCode = "" }, parent) {
      if (parent === "numFmts") custom.set(Number(numFmtId), customFormat(formatCode));
      if (parent === "cellXfs" && name === "xf") ids.push(Number(numFmtId));
    },
  });
  for (const id of ids) if (!custom.has(id)) custom.set(id, builtInFormat(id));
  return ids.map((id) => custom.get(id));
}

async function gridOf(name: string, part: Part, lookups: Lookups): Promise<Grid> {
  const outline = await outlineOf(part);
  let top: GridRow[] = [];
  for await (const page of worksheetRows(part, lookups, outline)) {
    top = top.concat(page).slice(0, LIMITS.openingRows);
    if (top.length === LIMITS.openingRows) break;
  }
  return {
    name,
    top,
    async *rowsFrom(first) {
      for await (const page of worksheetRows(part, lookups, outline)) {
        yield page.filter(({ line }) => line >= first);
      }
    },
  };
}
