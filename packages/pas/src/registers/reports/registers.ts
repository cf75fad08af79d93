import { type Connection, selectPages } from "@fundline/platform";
import type { Day, Report, ReportRow, Section } from "@fundline/shared";
import { readTransaction } from "../../input/transaction.ts";
import { heldSection } from "../../payments/reports/held.ts";
import {
  type BatchNote,
  noteOf,
  officeOf,
  type RegisterKind,
} from "../../recycle/rules/outcomes.ts";
import { readRegisterPages } from "../../recycle/store/outcomes.ts";
import {
  SELECT_WAITING,
  toWaiting,
  WAITING_AT_ONCE,
  type WaitingRow,
} from "../../recycle/store/recycle.ts";
import { admits, type Filters } from "../../reports/filters.ts";
import { LATEST_TURN } from "../../reports/view.ts";
import { HEADQUARTERS, LOCCS, type Office } from "../../tables/offices.ts";
import type { Tables } from "../../tables/tables.ts";
import {
  ADDRESS_COLUMNS,
  AMENDMENT_COLUMNS,
  amendmentRows,
  byBatch,
  FINANCIAL_COLUMNS,
  type Listed,
  REQUEST_COLUMNS,
} from "./register-rows.ts";

/** The cycles that a register covers, and the turn at which the last of them ended. */
export interface RegisterScope {
  readonly tx: Connection;
  readonly tables: Tables;
  readonly cycleIds: readonly number[];
  readonly turn: number;
  readonly asOf: Day;
  /** Whose copy it is. Without one it covers every office. */
  readonly office: Office | undefined;
  readonly filters?: Filters;
  /** Leaves out an accepted card's image where the columns show all that is on it. */
  readonly brief?: boolean;
}

/** Few enough that a row is garbage before the collector would have to move it. */
const ROWS_AT_ONCE = 250;

function narrowed(page: Listed[], { tables, filters = {} }: RegisterScope): Listed[] {
  if (Object.values(filters).every((value) => value === undefined)) return page;
  return page.filter(({ entered, batch }) => {
    const t = readTransaction(entered, tables, batch.arrivedOn);
    const { allotment = "", program = "", region = "", area = "", project = "" } = t?.values ?? {};
    return admits(filters, { fund: t?.fund?.key, allotment, program, region, area, project });
  });
}

async function* listed(
  scope: RegisterScope,
  kind: RegisterKind,
  statuses?: readonly string[],
): AsyncIterable<Listed[]> {
  const { tx, tables, cycleIds, office } = scope;
  const wanted = (office ? [office.code] : [...tables.offices.keys()]).map(
    (code) => `${kind} ${code}`,
  );
  for await (const { batches, lines } of readRegisterPages(
    tx,
    "cycle_id = any($1) and registers && $2",
    [cycleIds, wanted],
  )) {
    const page: Listed[] = [];
    for (const [
      index,
      line,
      entered,
      lineStatus,
      register,
      otherOffice,
      entries,
      findings = [],
      amendments,
    ] of lines) {
      const batch = batches[index];
      if (!batch || register !== kind || (statuses && !statuses.includes(lineStatus))) continue;
      if (office && otherOffice !== office.code && officeOf(batch.number, tables) !== office.code)
        continue;
      page.push({ batch, line, entered, entries, findings, amendments });
      if (page.length === ROWS_AT_ONCE) yield narrowed(page.splice(0), scope);
    }
    yield narrowed(page, scope);
  }
}

/** The recycle file as it stood at a turn, earlier days' errors included (PAS 7-5a(2)a). */
async function* waiting(scope: RegisterScope, onlyBatch?: string): AsyncIterable<Listed[]> {
  const { tx, tables, turn, office } = scope;
  const sql = `${SELECT_WAITING} where from_turn <= $1 and (until_turn is null or until_turn > $1)
    and b.number = coalesce($2, b.number) order by b.number, r.line`;
  for await (const rows of selectPages<WaitingRow>(tx, sql, [turn, onlyBatch], WAITING_AT_ONCE)) {
    const page = rows
      .filter(({ number }) => !office || officeOf(number, tables) === office.code)
      .map((row) => toWaiting(row))
      .map(({ batch, line, entered, findings }) => ({
        batch: noteOf(batch),
        line,
        entered,
        entries: "",
        findings,
      }));
    yield narrowed(page, scope);
  }
}

/** Another office's batch has control totals that take in other regions' money, so a region's copy leaves them out. */
function accepted(scope: RegisterScope, kind: RegisterKind): AsyncIterable<ReportRow[]> {
  const { office, tables, brief } = scope;
  const isWhole = ({ number }: BatchNote) =>
    !office || office.code === HEADQUARTERS || officeOf(number, tables) === office.code;
  return byBatch(listed(scope, kind), tables, "Accepted", { isWhole, brief });
}

interface Register {
  readonly id: string;
  readonly title: string;
  readonly paragraph: string;
  sections(scope: RegisterScope): Section[];
}

export const REGISTERS: Readonly<Record<RegisterKind, Register>> = {
  valid: {
    id: "VALID",
    paragraph: "7-6a",
    title: "Valid Transaction Register - Financial Transactions",
    sections: (scope) => [
      {
        columns: FINANCIAL_COLUMNS,
        rows: accepted(scope, "valid"),
      },
    ],
  },
  "valid-address": {
    id: "VALID-NA",
    paragraph: "7-6b",
    title: "Valid Transaction Register - Name and Address Transactions",
    sections: (scope) => [
      {
        columns: ADDRESS_COLUMNS,
        rows: accepted(scope, "valid-address"),
      },
    ],
  },
  erroneous: {
    id: "A96AQCA",
    paragraph: "7-5a",
    title: "Erroneous Transaction Register - Financial Transactions",
    sections: (scope) => [
      {
        title: "On the error recycle file",
        columns: FINANCIAL_COLUMNS,
        rows: byBatch(waiting(scope), scope.tables, "With fatal errors"),
      },
      {
        title: "Rejected and not kept: enter these again",
        columns: FINANCIAL_COLUMNS,
        rows: byBatch(listed(scope, "erroneous", ["rejected"]), scope.tables, "Rejected"),
      },
    ],
  },
  "erroneous-address": {
    id: "A96AQCA-NA",
    paragraph: "7-5b",
    title: "Erroneous Transaction Register - Name and Address Transactions",
    sections: (scope) => [
      {
        columns: ADDRESS_COLUMNS,
        rows: byBatch(listed(scope, "erroneous-address"), scope.tables, "With fatal errors"),
      },
    ],
  },
  "valid-request": {
    id: "VALID-SR",
    paragraph: "7-6c",
    title: "Valid Transaction Register - Special Requests",
    sections: (scope) => [
      {
        columns: REQUEST_COLUMNS,
        rows: accepted(scope, "valid-request"),
      },
    ],
  },
  "erroneous-request": {
    id: "A96AQCA-SR",
    paragraph: "5-3c",
    title: "Erroneous Transaction Register - Special Requests",
    sections: (scope) => [
      {
        columns: REQUEST_COLUMNS,
        rows: byBatch(listed(scope, "erroneous-request"), scope.tables, "With fatal errors"),
      },
    ],
  },
  change: {
    id: "A96ACCA",
    paragraph: "7-7",
    title: "Change and Deletion Register",
    sections: (scope) => [
      {
        title: "Changes (C), deletions (D) and releases (R)",
        columns: AMENDMENT_COLUMNS,
        rows: amendmentRows(listed(scope, "change", ["posted", "rejected"]), scope.tables),
      },
      {
        title: "Duplicates, dropped",
        columns: FINANCIAL_COLUMNS,
        rows: byBatch(listed(scope, "change", ["dropped"]), scope.tables, "Dropped"),
      },
    ],
  },
};

export function register(kind: RegisterKind, scope: RegisterScope): Report {
  const { id, title, sections } = REGISTERS[kind];
  const { office, cycleIds, asOf } = scope;
  const whose = office ? officeTitle(office) : "All offices";
  return {
    agency: scope.tables.agency.name,
    id,
    title,
    asOf,
    notes: [`${whose}; cycle ${cycleIds.join(", ") || "none"}`],
    sections: sections(scope),
  };
}

export function officeTitle({ code, region, name }: Office): string {
  return code === HEADQUARTERS || code === LOCCS ? name : `Region ${region}, ${name}`;
}

/** An office's folder in the outbox. */
export function recipient({ code, region }: Office): string {
  return code === HEADQUARTERS ? "headquarters" : code === LOCCS ? "loccs" : `region-${region}`;
}

/** The recycle file as it stands now, or one batch of it. */
export async function waitingReport(
  tx: Connection,
  tables: Tables,
  asOf: Day,
  batch?: string,
): Promise<Report> {
  const scope = {
    tx,
    tables,
    cycleIds: [],
    turn: LATEST_TURN,
    asOf,
    office: undefined,
  };
  const rows = byBatch(waiting(scope, batch), scope.tables, "Waiting");
  return {
    agency: tables.agency.name,
    id: "RECYCLE",
    title: "Error Recycle File",
    asOf,
    notes: [],
    sections: [{ columns: FINANCIAL_COLUMNS, rows }, ...(await heldSection(tx, batch))],
  };
}
