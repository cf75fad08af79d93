import { escapeMarkup } from "../markup.ts";
import { MAIN, STYLES } from "./cells.ts";

// The parts that tell a reader what a workbook holds (ECMA-376).

const PACKAGE = "http://schemas.openxmlformats.org/package/2006";
const RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const SPREADSHEET = "application/vnd.openxmlformats-officedocument.spreadsheetml";

const LONGEST_NAME = 31;

export interface ListedSheet {
  readonly name: string;
  /** Within `xl/`. */
  readonly path: string;
  range: string;
}

/** A name that Excel accepts and that no other sheet has. The suffix is never cut. */
export function sheetName(title: string, suffix: string, sheets: readonly ListedSheet[]): string {
  const taken = new Set(["history", ...sheets.map(({ name }) => name.toLowerCase())]);
  const plain = title.replace(/[^\p{L}\p{N}.,&()$%-]+/gu, " ").trim() || "Report";
  for (let copy = 1; ; copy++) {
    const ending = copy === 1 ? suffix : `${suffix} (${copy})`;
    const name =
      plain.slice(0, LONGEST_NAME - ending.length).replace(/[ \ud800-\udbff]$/, "") + ending;
    if (!taken.has(name.toLowerCase())) return name;
  }
}

export function contents(sheets: readonly ListedSheet[]): Record<string, string> {
  const listed = sheets.map(
    ({ name }, at) =>
      `<sheet name="${escapeMarkup(name)}" sheetId="${at + 1}" r:id="rId${at + 1}"/>`,
  );
  const names = sheets.map(({ name, range }, at) => {
    const sheet = `'${escapeMarkup(name)}'!`;
    return `<definedName name="_xlnm._FilterDatabase" localSheetId="${at}" hidden="1">${sheet}${range.replace(/[A-Z]+|\d+/g, "$$$&")}</definedName>
<definedName name="_xlnm.Print_Titles" localSheetId="${at}">${sheet}$1:$1</definedName>`;
  });
  const parts = [
    ...sheets.map(({ path }) => ({ path, type: "worksheet" })),
    { path: "styles.xml", type: "styles" },
  ];
  const types = [...parts, { path: "workbook.xml", type: "sheet.main" }].map(
    ({ path, type }) =>
      `<Override PartName="/xl/${path}" ContentType="${SPREADSHEET}.${type}+xml"/>`,
  );
  return {
    "[Content_Types].xml": `<Types xmlns="${PACKAGE}/content-types"><Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/><Default Extension="xml" ContentType="application/xml"/>${types.join("")}</Types>`,
    "_rels/.rels": links([{ path: "xl/workbook.xml", type: "officeDocument" }]),
    "xl/workbook.xml": `<workbook xmlns="${MAIN}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets>${listed.join("")}</sheets><definedNames>${names.join("")}</definedNames></workbook>`,
    "xl/_rels/workbook.xml.rels": links(parts),
    "xl/styles.xml": STYLES,
  };
}

function links(parts: readonly { path: string; type: string }[]): string {
  const each = parts.map(
    ({ path, type }, at) =>
      `<Relationship Id="rId${at + 1}" Type="${RELATIONS}/${type}" Target="${path}"/>`,
  );
  return `<Relationships xmlns="${PACKAGE}/relationships">${each.join("")}</Relationships>`;
}
