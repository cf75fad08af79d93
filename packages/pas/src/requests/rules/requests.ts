import type { Day } from "@fundline/shared";
import type { Books } from "../../books/rules/contract.ts";
import type { Finding } from "../../cards/findings.ts";
import { type Parameter, parametersOf, reportRequested } from "../../input/requests.ts";
import type { Transaction } from "../../input/transaction.ts";
import { HEADQUARTERS } from "../../tables/offices.ts";

/** A valid special request, whose report is made when its cycle ends. */
export interface Request {
  readonly batch: string;
  readonly line: number;
  readonly report: string;
  readonly filters: Partial<Record<Parameter, string>>;
  readonly asOf?: Day;
  /** The offices that get it. */
  readonly recipients: readonly string[];
}

/** A is for the requester alone; B adds Headquarters; C also adds the region that the report covers. */
function recipientsOf(t: Transaction, { tables }: Books): string[] {
  const covered = tables.regions.get(parametersOf(t).region ?? "")?.code;
  const all = [t.office?.code, HEADQUARTERS, covered].slice(
    0,
    "ABC".indexOf(t.values.distribution ?? "A") + 1,
  );
  return [...new Set(all.flatMap((office) => office ?? []))];
}

export function decideRequest(t: Transaction, line: number, books: Books): Finding[] {
  const request = {
    batch: t.batch,
    line,
    report: reportRequested(t)?.id ?? "",
    filters: parametersOf(t),
    asOf: t.values.as_of,
    recipients: recipientsOf(t, books),
  };
  const same = ({ report, filters, asOf }: Request) => JSON.stringify([report, filters, asOf]);
  const twins = books.requests.filter((earlier) => same(earlier) === same(request));

  const own = twins.find(({ batch }) => batch.charAt(0) === t.batch.charAt(0));
  if (own) return [{ code: "233", detail: `see batch ${own.batch}, line ${own.line}` }];
  const served = twins.find(({ recipients }) =>
    request.recipients.every((office) => recipients.includes(office)),
  );
  if (served)
    return [{ code: "262", detail: `batch ${served.batch}, line ${served.line} already sends it` }];
  books.requests.push(request);
  books.changes.requests.push(request);
  return [];
}

declare module "../../books/rules/contract.ts" {
  interface Subsidiary {
    /** The special requests of this cycle. */
    readonly requests: Request[];
  }
  interface Changes {
    readonly requests: Request[];
  }
}
