import { groupBy, type TableRow } from "@fundline/shared";
import { indexContracts } from "./contracts.ts";

export interface ContractChange {
  /** Rises with each change to the table. */
  readonly revision: number;
  readonly key: string;
  /** Null for a deletion. */
  readonly row: TableRow | null;
}

/** The contracts table as it stands, and how it came to. */
export interface ContractHistory {
  readonly revision: number;
  /** By key, and by project key where there is one. */
  readonly rows: ReadonlyMap<string, TableRow>;
  /** By key, oldest first. */
  readonly changes: ReadonlyMap<string, readonly ContractChange[]>;
  /** By key, the revision under which a contract's first voucher was accepted. */
  readonly firstBilled: ReadonlyMap<string, number>;
}

const rowsOf = (changes: readonly ContractChange[]) =>
  changes.map(({ row }) => row).filter((row) => row !== null);

/** From every change, oldest first. */
export function contractHistory(
  all: readonly ContractChange[],
  firstBilled: ContractHistory["firstBilled"] = new Map(),
): ContractHistory {
  const changes = groupBy(all, ({ key }) => key);
  const rows = [...changes.values()].flatMap((ofKey) => rowsOf(ofKey.slice(-1)));
  return { revision: all.at(-1)?.revision ?? 0, rows: indexContracts(rows), changes, firstBilled };
}

/** Each form that a contract's row had from one revision to another, oldest first. */
export function rowsBetween(
  { changes }: ContractHistory,
  key: string,
  from: number,
  until: number,
): TableRow[] {
  const made = changes.get(key)?.filter(({ revision }) => revision <= until) ?? [];
  const first = made.findLastIndex(({ revision }) => revision <= from);
  return rowsOf(made.slice(Math.max(first, 0)));
}

export function rowAt(
  history: ContractHistory,
  key: string,
  revision: number,
): TableRow | undefined {
  return rowsBetween(history, key, revision, revision)[0];
}

/** A number without its hyphens and leading zeros, which a table and a header may give differently. */
export function unpadded(number = ""): string {
  return number.replaceAll("-", "").replace(/(?<!\d)0+(?=\d)/g, "");
}

/** The PAS project that pays a row's vouchers, or blank. Its years share one payee. */
export function payeeOf({ program, project }: Partial<TableRow> = {}): string {
  return project ? `${program} ${project}` : "";
}

/** The keys of the contracts that name a PAS project. */
export function payingContracts({ rows }: ContractHistory): string[] {
  return [...rows].filter(([, { project }]) => project).map(([key]) => key);
}
