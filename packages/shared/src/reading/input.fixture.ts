import { strToU8, zipSync } from "fflate";
import { bytesOf, openInput } from "./index.ts";

export const SPEC = {
  columns: ["batch", "tac", "project", "category_a", "amount", "amount_2", "date", "name"],
  required: ["batch", "tac"],
  dates: ["date"],
  amounts: ["amount", "amount_2"],
  codes: ["batch", "tac", "project", "category_a"],
  numerals: ["category_a"],
};

const open = (content) => openInput(typeof content === "function" ? content : bytesOf(content));

async function collect(pages) {
  const all = [];
  for await (const page of pages) for (const item of page) all.push(item);
  return all;
}

export async function linesOf(content, width = 80) {
  return collect((await open(content)).lines(width));
}

export async function textsOf(content, width = 80) {
  return (await linesOf(content, width)).map(({ text }) => text);
}

export async function tableOf(content, spec = SPEC) {
  const sheet = await (await open(content)).sheet(spec);
  if (!sheet) return undefined;
  const rows = await collect(sheet.rows());
  return { ...sheet, lines: rows.map(({ line }) => line), cells: rows.map(({ cells }) => cells) };
}

export function inPieces(content, size) {
  return async function* () {
    for (let at = 0; at < content.length; at += size) yield content.subarray(at, at + size);
  };
}

const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const link = (id, type, target) =>
  `<Relationship Id="${id}" Type="${RELATIONS}/${type}" Target="${target}"/>`;

/** Styles for a cell's `s`. */
export const STYLE = { date: 1, longDate: 2, threeDigits: 3, percent: 4, money: 5 };

const STYLES = `<styleSheet><numFmts>
  <numFmt numFmtId="164" formatCode="[$-409]mmmm\\ d\\,\\ yyyy;@"/>
  <numFmt numFmtId="165" formatCode="000"/>
  <numFmt numFmtId="166" formatCode="#,##0.00 &quot;USD&quot;;[Red]\\-#,##0.00"/></numFmts>
  <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs>
  <cellXfs>${[0, 14, 164, 165, 10, 166].map((id) => `<xf numFmtId="${id}"/>`).join("")}</cellXfs>
</styleSheet>`;

function cellXml(cell) {
  if (typeof cell === "number") return `<c><v>${cell}</v></c>`;
  return cell.startsWith("<") ? cell : `<c t="inlineStr"><is><t>${cell}</t></is></c>`;
}

/** The style of a cell in a workbook that was given a `format`. */
export const OWN_STYLE = 6;

function stylesWith(format) {
  if (format === undefined) return STYLES;
  const isBuiltIn = typeof format === "number";
  const code = isBuiltIn ? "" : format.replaceAll("<", "&lt;").replaceAll('"', "&quot;");
  return STYLES.replace(
    "</numFmts>",
    () => `<numFmt numFmtId="200" formatCode="${code}"/></numFmts>`,
  ).replace("</cellXfs>", `<xf numFmtId="${isBuiltIn ? format : 200}"/></cellXfs>`);
}

/** The parts of a workbook. A cell is a number, a text, or its own XML. `after` follows each sheet's cells. */
export function workbookParts(
  sheets,
  { properties = "", texts = "", hidden = [], format, calculation = "", after = "" } = {},
) {
  const names = Object.keys(sheets);
  const listed = names.map(
    (name, at) =>
      `<sheet name="${name}" r:id="s${at}"${hidden.includes(name) ? ' state="hidden"' : ""}/>`,
  );
  const rowXml = (cells, at) => `<row r="${at + 1}">${cells.map(cellXml).join("")}</row>`;
  return {
    "_rels/.rels": `<Relationships>${link("w", "officeDocument", "xl/workbook.xml")}</Relationships>`,
    "xl/workbook.xml": `<workbook xmlns:r="${RELATIONS}"><workbookPr ${properties}/><sheets>${listed.join("")}</sheets><calcPr ${calculation}/></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>
      ${names.map((_, at) => link(`s${at}`, "worksheet", `worksheets/sheet${at}.xml`)).join("")}
      ${link("t", "sharedStrings", "/xl/sharedStrings.xml")}${link("f", "styles", "styles.xml")}
    </Relationships>`,
    "xl/sharedStrings.xml": `<sst>${texts}</sst>`,
    "xl/styles.xml": stylesWith(format),
    ...Object.fromEntries(
      names.map((name, at) => [
        `xl/worksheets/sheet${at}.xml`,
        `<worksheet><sheetData>${sheets[name].map(rowXml).join("")}</sheetData>${after}</worksheet>`,
      ]),
    ),
  };
}

export function zipOf(parts, level = 6) {
  const files = Object.entries(parts).map(([path, text]) => [path, strToU8(text)]);
  return Buffer.from(zipSync(Object.fromEntries(files), { level, mtime: "2025-01-01" }));
}

export function workbookOf(sheets, options) {
  return zipOf(workbookParts(sheets, options));
}
