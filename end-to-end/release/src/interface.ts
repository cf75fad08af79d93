import type { Command } from "commander";
import { type Books, printed } from "./books.ts";
import { cases, sheet, voucher } from "./inputs.ts";
import { EXPORT_READINGS } from "./readings.ts";
import { SOUND } from "./sound-books.ts";

/** One version of Fundline, on a copy of the sound books. */
export interface Version {
  readonly books: Books;
  readonly program: Command;
  readonly settings: readonly string[];
  readonly library: object;
  readonly routes: readonly string[];
  /** The body of the console's answer to a controller, or `null` for a refusal. */
  get(path: string): Promise<string>;
}

const DAY = SOUND.backedUp;

/** A line for each thing that a script may rely on. It posts to the books. */
export async function describeInterface(version: Version): Promise<string[]> {
  const { books, program, settings, library, routes } = version;
  const lines = [
    ...commandLines(program, program.name()),
    ...settings.map((name) => `setting ${name}`),
    ...Object.keys(library).map((name) => `library ${name}`),
    ...routes.filter((route) => !route.startsWith("HEAD ")).map((route) => `route ${route}`),
    ...(await columnLines(books)),
    ...(await apiLines(version)),
    ...(await jsonLines(books)),
  ];
  return [...new Set(lines)].toSorted();
}

function commandLines(command: Command, name: string): string[] {
  const choices = (of: string, { argChoices = [] }: { argChoices?: string[] }) =>
    [of, ...argChoices.map((choice) => `${of} ${choice}`)].map((rest) => `command ${name} ${rest}`);
  return [
    `command ${name}`,
    ...command.registeredArguments.flatMap((argument, at) =>
      choices(`<${at + 1}${argument.variadic ? "..." : ""}>`, argument),
    ),
    ...command.options.flatMap((option) =>
      choices(`${option.long}${option.required ? " <value>" : ""}`, option),
    ),
    ...command.commands.flatMap((sub) => commandLines(sub, `${name} ${sub.name()}`)),
  ];
}

function parsed<Line>(output: string): Line[] {
  return output.split("\n").flatMap((line) => (line ? [JSON.parse(line) as Line] : []));
}

/** Each column is listed with its place, since new ones may only come at the end. */
async function columnLines(books: Books): Promise<string[]> {
  const reports = parsed<{ id: string; filters: string[] }>(
    await printed(books, ["report", "--list", "--json"]),
  );
  const tables = (await printed(books, ["tables", "list"])).match(/^[a-z][\w-]*/gm) ?? [];
  const lines = reports.flatMap(({ id, filters }) =>
    filters.map((name) => `report ${id} filter ${name}`),
  );
  for (const [subject, words] of [
    ...EXPORT_READINGS.map(([, own]) => [own.join(" "), own] as const),
    ...tables.map((name) => [`table ${name}`, ["tables", "list", name]] as const),
    ...reports.map(({ id }) => [`report ${id}`, ["report", id, "--format", "csv"]] as const),
  ]) {
    // A report that cannot be made without a filter has no columns to list.
    const [headings] = (await books.run(...words)).stdout.split("\n");
    if (!headings) continue;
    const place = (at: number) => String(at + 1).padStart(2, "0");
    lines.push(...headings.split(",").map((name, at) => `${subject} column ${place(at)} ${name}`));
  }
  return lines;
}

/** The path to every key of a JSON value. */
function keysOf(value: unknown, path = ""): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    `${path}.${key}`,
    ...keysOf(inner, `${path}.${key}`),
  ]);
}

interface Schema {
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
}

interface Body {
  readonly content?: Readonly<Record<string, { schema: Schema }>>;
}

interface Operation {
  readonly parameters?: readonly { in: string; name: string }[];
  readonly requestBody?: Body;
  readonly responses: Readonly<Record<string, Body>>;
}

function declaredKeys({ properties = {}, items, anyOf = [] }: Schema, path = ""): string[] {
  return [
    ...Object.entries(properties).flatMap(([key, inner]) => [
      `${path}.${key}`,
      ...declaredKeys(inner, `${path}.${key}`),
    ]),
    ...(items ? declaredKeys(items, `${path}[]`) : []),
    ...anyOf.flatMap((schema) => declaredKeys(schema, path)),
  ];
}

/** The routes whose parameters must name something in the sound books. */
const EXAMPLES = [
  "/api/projects/0162/X/CDB/FEE",
  "/api/projects/0162/X/CDB/FEE/entries",
  "/api/cases/930.1A/05-24-10-0001-1",
  "/api/files/5",
  "/api/files/5/lines",
  "/api/runs/1",
  "/api/tables/programs",
  "/api/reports/SF133?format=json",
];

/** What the OpenAPI document declares, and the keys that real answers have. */
async function apiLines({ get }: Version): Promise<string[]> {
  const { paths } = JSON.parse(await get("/api/openapi.json")) as {
    paths: Record<string, Record<string, Operation>>;
  };
  const keysIn = (label: string, body?: Body) =>
    declaredKeys(body?.content?.["application/json"]?.schema ?? {}).map((key) => `${label} ${key}`);
  const lines = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).flatMap(([method, { parameters = [], requestBody, responses }]) =>
      [
        ...parameters.map((parameter) => `${parameter.in} ${parameter.name}`),
        ...keysIn("body", requestBody),
        ...Object.entries(responses).flatMap(([status, body]) => keysIn(status, body)),
      ].map((rest) => `api ${method.toUpperCase()} ${path} ${rest}`),
    ),
  );
  const plain = Object.keys(paths).filter(
    (path) => !path.includes("{") && paths[path]?.get?.responses[200]?.content,
  );
  for (const path of [...plain, ...EXAMPLES])
    lines.push(...keysOf(JSON.parse(await get(path))).map((key) => `answer ${path} ${key}`));
  return lines;
}

async function jsonLines(books: Books): Promise<string[]> {
  const files = [
    books.write(
      "probe.csv",
      sheet("HZZ", DAY, [
        "176F 10 project=DUE",
        "176F 9000000 project=DUE",
        "176F 8000000 project=FEE",
        "176F 20 project=ACH date=2025-11-21",
      ]),
    ),
    books.write(
      "probe.mat",
      [4, 9].map((contract) => voucher(DAY, { contract, month: "2025-12", dollars: 5 })).join(""),
    ),
    books.write("probe-cases.csv", cases("930.1A,A,05-25-11-0003-1,2025-11-31,,,Elm Realty,IL,")),
  ];
  const dated = ["--date", DAY];
  const lines: string[] = [];
  for (const [name, ...rest] of [
    ["check", ...files, ...dated],
    ["process", ...files, ...dated],
    ["recycle list"],
    ["recycle change", "HZZ", "3", "amount=9.00", ...dated],
    ["recycle delete", "HZZ", "4", ...dated],
    ["run daily", "--omit", "reports", "--date", "2025-11-21"],
    ["runs"],
    ["report --list"],
    ["report SF133"],
    ["status"],
    ["explain"],
  ] as const) {
    const { stdout } = await books.run(...name.split(" "), ...rest, "--json");
    // A report is one value over many lines.
    const output = name === "report SF133" ? stdout.replaceAll("\n", "") : stdout;
    const values = parsed<{ system: string; code: string }>(output);
    if (values.length === 0) throw new Error(`fundline ${name} --json printed nothing`);
    lines.push(...values.flatMap((value) => keysOf(value)).map((key) => `json ${name} ${key}`));
    if (name === "explain")
      lines.push(...values.map(({ system, code }) => `message ${system} ${code}`));
  }
  return lines;
}
