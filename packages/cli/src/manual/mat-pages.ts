import { columnsOf } from "@fundline/shared";
import type { RecordLayout } from "@fundline/tracs";
import { codes, page, table } from "./markdown.ts";

const TYPES = {
  alphanumeric: "text",
  numeric: "digits",
  signed: "digits, or a minus sign and digits",
  date: "MMDDYYYY",
  time: "HHMMSS",
};

const NOTES = { M: "M", M0: "M, may be zero", MOC: "MOC", F: "F", "": "" };

export function matRecordsPage(
  releases: Readonly<Record<string, Readonly<Record<string, RecordLayout>>>>,
): string {
  return page(
    "MAT record layouts",
    "Field numbers and columns are those of the TRACS MAT User Guide, Chapter 6; long names are " +
      "shortened. M is mandatory, MOC is mandatory on a condition, and F is a future field or a filler. " +
      "Digits fill their field, with zeros on the left. The edits and the response are in " +
      "[vouchers.md](../vouchers.md).",
    ...Object.entries(releases).flatMap(([release, layouts]) => [
      `## Release ${release}`,
      ...Object.values(layouts).flatMap(({ recordType, section, length, fields }) => [
        `### ${recordType}${section && ` section ${section}`}`,
        `${length} columns.`,
        table(
          ["Field", "Note", "Name", "Columns", "Holds"],
          Object.values(fields).map((field) => [
            `${field.number}`,
            NOTES[field.note],
            field.name,
            columnsOf(field),
            field.values ? codes(field.values) : TYPES[field.type],
          ]),
        ),
      ]),
    ]),
  );
}
