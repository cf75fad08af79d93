import { column, details, grouped, render } from "./index.ts";

export const BEYOND_FLOATS = 2n ** 53n + 1n;

export const COLUMNS = [
  column.inHeading(column.code("region", "Region")),
  column.code("project", "Project", 15),
  column.text("name", "Name", 50),
  column.date("date", "Date"),
  column.count("items", "Items"),
  column.amount("amount", "Amount"),
  column.lines(column.text("note", "Note")),
];

const BY_REGION = [
  { by: [], total: () => "All regions" },
  {
    by: ["region"],
    heading: ({ region }) => `Region ${region}`,
    total: ({ region }) => `Total of ${region}`,
  },
];

export const ROWS = [
  { region: "01", project: "007", name: "=1+1", date: "2024-02-29", items: 1200, amount: -5n },
  { region: "01", project: "008", name: `<b>"A" & 'B'</b>`, amount: 123_456n, note: "one\ntwo" },
  {
    region: "02",
    project: "009",
    name: "Łódź Café Москва",
    amount: BEYOND_FLOATS,
    note: "@a\u0007_x0041_",
  },
];

export const sectionOf = (rows, title?) => ({
  title,
  columns: COLUMNS,
  rows: grouped([rows], BY_REGION, ["amount"]),
});

export const plainSection = (columns, rows, title?) => ({ title, columns, rows: [details(rows)] });

export const reportOf = (...sections) => ({
  id: "TEST",
  title: "Status of Funds",
  asOf: "2025-09-30",
  notes: ["Headquarters copy"],
  sections,
});

export async function collected(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(Buffer.from(piece));
  return Buffer.concat(all);
}

export const textOf = async (report, format) =>
  (await collected(render(report, format))).toString();
