import type { Cents } from "@fundline/shared";
import type { Entry } from "../drivers/driver.ts";
import type { Posted } from "./posted.ts";

/** One disbursement or draw. */
export interface Charge {
  readonly posted: Posted;
  readonly fee: Cents;
  /** The charges that go to Treasury as one payment, this one among them. */
  readonly group: readonly Charge[];
  folio: Folio;
  state: "due" | "sent" | "by hand" | "withdrawn" | "returned";
  /** What is left of it on the books. */
  standing: Cents;
  standingFee: Cents;
  /** Whether nothing has been done to it since it posted. */
  whole: boolean;
  /** Whether a person has released it, or may have: batch numbers come round again. */
  vouchedFor: boolean;
}

/** What a project has had on one document. */
export interface Folio {
  project: Project;
  readonly document: string;
  readonly charges: Charge[];
  /** The most that could come back as returned checks. */
  gone: Cents;
  /** False once the office cannot tell which of its charges a repair fell on. */
  clear: boolean;
}

export interface Project {
  readonly program: string;
  readonly number: string;
  readonly fund: string;
  region: string;
  area: string;
  /** Every region that it has been in. */
  readonly regions: Set<string>;
  /** The sums of the entries that the registers showed for it. */
  readonly balances: Partial<Record<string, Cents>>;
  readonly folios: Map<string, Folio>;
  /** The least that it can have been sent, less what came back. */
  sent: Cents;
  /** Whether its cash and its books may differ, so that a payment may rightly wait. */
  troubled: boolean;
}

type Named = Pick<Entry, "fund" | "program" | "project">;

export const projectKey = ({ fund, program, project }: Named) => `${program} ${project} ${fund}`;

export const nameOf = ({ fund, program, number }: Project) => `${program} ${number} in ${fund}`;

export const balanceOf = ({ balances }: Project, name: string) => balances[name] ?? 0n;

export function newProject({ fund, program, project, region, area }: Entry): Project {
  const place = { fund, program, number: project, region, area, regions: new Set([region]) };
  return { ...place, balances: {}, folios: new Map(), sent: 0n, troubled: false };
}

export function folioOf(project: Project, document: string): Folio {
  const folio = project.folios.get(document) ?? {
    project,
    document,
    charges: [],
    gone: 0n,
    clear: true,
  };
  project.folios.set(document, folio);
  return folio;
}

export function muddle(folio: Folio): void {
  folio.clear = false;
  folio.project.troubled = true;
}

/** The one charge that a repair on this folio can mean. */
export function onlyCharge({ charges, clear }: Folio): Charge | undefined {
  const standing = charges.filter((charge) => charge.standing > 0n);
  return clear && standing.length === 1 ? standing[0] : undefined;
}

/** The one charge that a returned check can be, which a reversed one that went could be too. */
export function onlyCheck(folio: Folio): Charge | undefined {
  const gone = folio.charges.filter(({ state }) => state === "sent" || state === "by hand");
  const only = onlyCharge(folio);
  return gone.every((charge) => charge === only) ? only : undefined;
}

/** Its balances follow by the merge's own entries. */
export function mergeProject(from: Project, into: Project): void {
  for (const [document, own] of from.folios) {
    own.project = into;
    const host = into.folios.get(document);
    into.folios.set(document, host ?? own);
    if (!host) continue;
    for (const folio of [host, own]) muddle(folio);
    host.gone += own.gone;
    host.charges.push(...own.charges);
    for (const charge of own.charges) charge.folio = host;
  }
  for (const region of from.regions) into.regions.add(region);
  into.sent += from.sent;
  into.troubled ||= from.troubled;
}
