import { addToGroup, type Cents, type NonEmpty, sum } from "@fundline/shared";
import { HEADQUARTERS, officeOf } from "../agency.ts";
import type { Check } from "../treasury/payment-file.ts";
import type { Treasury } from "../treasury/treasury.ts";
import { cents, lineKey, type Posted } from "./posted.ts";
import {
  type Charge,
  type Folio,
  folioOf,
  muddle,
  onlyCharge,
  onlyCheck,
  type Project,
} from "./projects.ts";

// The office's own account of where its cash went. Where a repair could be read two ways, it takes
// the reading that leaves the product the most room, so that a breach is never a matter of opinion.

/** A reversal of what had gone, or of nothing. */
interface Reversal {
  readonly folio: Folio;
  readonly posted: Posted;
  /** Whether it is known to have undone one paid charge, with no prospect of cash. */
  readonly plain: boolean;
  /** What it may bring back if Treasury confirms its schedule. */
  refund: Cents;
  readonly target: Charge | undefined;
}

/** Cash whose charge has moved, and that still counts against the project whose payee got it. */
interface Stray {
  readonly folio: Folio;
  readonly amount: Cents;
}

/** How much of a line's amount on a schedule is cash that Treasury moves. */
export type Share = "all" | "none" | "unknown";

export const isDraw = ({ posted }: Charge) => posted.tac === "376";

export type Charges = ReturnType<typeof keepCharges>;

export function keepCharges(treasury: Treasury, samePayee: (a: Project, b: Project) => boolean) {
  const all: Charge[] = [];
  const due = new Set<Charge>();
  const bySeq = new Map<string, Charge>();
  const byDocument = new Map<string, NonEmpty<Charge>>();
  const reversals = new Set<Reversal>();
  const strays = new Set<Stray>();
  /** The charges by hand whose schedule has cleared. Its number may since have come round again. */
  const confirmed = new Set<Charge>();
  const onDocument = (document: string): readonly Charge[] => byDocument.get(document) ?? [];

  function moveCash(project: Project, amount: Cents): void {
    project.sent += amount;
    treasury.credit(project.fund, -amount);
  }

  function accept(which: (folio: Folio) => boolean): void {
    for (const stray of strays)
      if (which(stray.folio) && strays.delete(stray)) stray.folio.project.sent -= stray.amount;
  }

  function add(posted: Posted, project: Project, state: Charge["state"], fee: Cents): Charge {
    const folio = folioOf(project, posted.document);
    const last = all.at(-1);
    const joins = posted.tac === "311" && last?.posted.tac === "311" && state === last.state;
    const group = joins && last.posted.batch === posted.batch ? (last.group as Charge[]) : [];
    const left = {
      standing: posted.signed,
      standingFee: fee,
      whole: true,
      vouchedFor: posted.released,
    };
    const charge = { posted, fee, group, folio, state, ...left };
    for (const list of [all, group, folio.charges]) list.push(charge);
    addToGroup(byDocument, posted.document, charge);
    for (const { seq } of posted.entries) bySeq.set(`${seq}`, charge);
    if (state === "due") due.add(charge);
    return charge;
  }

  function charge(posted: Posted, project: Project): Share {
    const byHand = posted.cells.schedule !== undefined || posted.tac === "376";
    const fee = cents(posted.cells.amount_2);
    const { folio } = add(posted, project, byHand ? "by hand" : "due", fee);
    if (posted.signed < 0n) muddle(folio);
    if (!byHand) return "none";
    if (posted.signed > 0n) folio.gone += posted.amount;
    const open = [...reversals].filter((each) => each.posted.document === posted.document);
    const mayRecharge = posted.tac !== "376" && posted.signed > 0n;
    if (mayRecharge && sum(open.map((each) => each.posted.amount)) >= posted.amount)
      return recharge(posted, folio, open, fee);
    moveCash(project, posted.signed - fee);
    return "all";
  }

  /** A charge by hand on a reversed document is, or may be, the second half of a move. */
  function recharge(posted: Posted, to: Folio, open: readonly Reversal[], fee: Cents): Share {
    const [only] = open;
    const certain =
      open.length === 1 &&
      only?.plain &&
      only.folio.clear &&
      only.posted.amount === posted.amount &&
      [HEADQUARTERS, officeOf(only.posted.entries[0]?.region ?? "")].includes(posted.office);
    if (certain) reversals.delete(only);
    to.project.sent += posted.amount - fee;
    for (const folio of new Set(open.map((each) => each.folio))) {
      passOn(folio, to, posted.amount);
      if (!certain) muddle(folio);
    }
    muddle(to);
    return certain ? "none" : "unknown";
  }

  function passOn(from: Folio, to: Folio, amount: Cents): void {
    const [a, b] = [from.project, to.project];
    strays.add({ folio: from, amount });
    a.troubled = true;
    if (!from.clear) accept(({ document }) => document === from.document);
    else if (a === b || (a.fund === b.fund && samePayee(a, b))) accept((folio) => folio === from);
  }

  function reduce(target: Charge, amount: Cents, fee: Cents): void {
    target.standing -= amount;
    target.standingFee -= fee;
    target.whole = false;
    if (target.state !== "due" || target.standing > 0n) return;
    target.state = "withdrawn";
    due.delete(target);
  }

  function refund({ folio, target }: Pick<Reversal, "folio" | "target">, amount: Cents): void {
    moveCash(folio.project, -amount);
    if (target?.standing === 0n) target.state = "withdrawn";
  }

  function reverse(posted: Posted, project: Project, feeUndone: Cents): Share {
    const folio = folioOf(project, posted.document);
    const matchesNothing = folio.clear && folio.charges.length === 0;
    const only = onlyCharge(folio);
    const fits =
      only !== undefined &&
      only.standing >= posted.amount &&
      only.standingFee >= feeUndone &&
      isDraw(only) === (posted.tac === "376");
    const target = fits ? only : undefined;
    const wasDue = target?.state === "due";
    if (target) reduce(target, posted.amount, feeUndone);
    if (!target || target.group.length > 1) muddle(folio);
    if (wasDue) return "none";

    project.troubled = true;
    const { schedule } = posted.cells;
    const byHand = (target ? [target] : folio.charges).filter(({ state }) => state === "by hand");
    const mayRefund = schedule !== undefined && byHand.length > 0;
    const struck =
      posted.tac === "376" ||
      byHand.some((own) => own.posted.cells.schedule === schedule && !confirmed.has(own));
    if (struck) refund({ folio, target }, posted.amount);
    if (!struck || !target) {
      const plain = target !== undefined && !mayRefund;
      const awaited = mayRefund && !struck ? posted.amount : 0n;
      reversals.add({ folio, posted, target, plain, refund: awaited });
    }
    if (posted.tac === "376") return "unknown";
    return !mayRefund || matchesNothing ? "none" : target ? "all" : "unknown";
  }

  function returnCheck(posted: Posted, project: Project): void {
    const folio = folioOf(project, posted.document);
    const target = onlyCheck(folio);
    folio.gone -= posted.signed;
    const isWhole = target?.whole && target.standing - target.fee === posted.signed;
    if (isWhole && target.state !== "due" && target.group.length === 1) {
      moveCash(project, -posted.signed);
      reduce(target, target.standing, target.fee);
      target.state = "returned";
      return;
    }
    // It may be a whole group's check, or that of a charge which began on another project.
    const related = onDocument(posted.document).flatMap(({ group }) => group);
    const hasMoved = related.some((each) => each.posted.tac === "330" || !each.folio.clear);
    const folios = related.filter(
      (each) => hasMoved || each.folio.project.number === project.number,
    );
    for (const each of [folio, ...folios.map((own) => own.folio)]) muddle(each);
    if (posted.signed < 0n) {
      for (const each of folio.charges.filter(({ state }) => state === "returned"))
        each.state = each.posted.cells.schedule ? "by hand" : "sent";
      project.sent += posted.amount - sum(related.map(({ fee }) => fee));
      return;
    }
    project.sent -= posted.amount;
    const funds = [project, ...folios.map((each) => each.folio.project)].map(({ fund }) => fund);
    for (const fund of new Set(funds)) treasury.credit(fund, posted.amount);
    accept(({ document }) => document === posted.document);
  }

  function move(posted: Posted, from: Project, to: Project, fee: Cents): void {
    const folio = folioOf(from, posted.document);
    const target = onlyCharge(folio);
    if (target && target.standing >= posted.amount) reduce(target, posted.amount, fee);
    else muddle(folio);
    const moved = add(posted, to, "sent", fee);
    moved.whole = false;
    moved.folio.gone += posted.amount;
    to.sent += posted.amount - fee;
    passOn(folio, moved.folio, posted.amount);
    muddle(moved.folio);
  }

  return {
    all: all as readonly Charge[],
    due: due as ReadonlySet<Charge>,
    onDocument,
    /** A payment's id is the number of its entry in the journal. */
    paidBy: ({ id }: Check) => bySeq.get(id),
    charge,
    reverse,
    returnCheck,
    move,
    collect: (posted: Posted, project: Project) => moveCash(project, -posted.signed),

    /** A release may cut a waiting payment to what is covered, and answers for the project's moved charges. */
    release(key: string): void {
      for (const released of due) {
        if (lineKey(released.posted) !== key) continue;
        released.vouchedFor = true;
        for (const { folio } of released.group) muddle(folio);
        accept(({ project }) => project === released.folio.project);
      }
    },

    /** What is due from a fund when it is cancelled never goes. */
    withdrawFrom(fund: string): void {
      for (const each of due) {
        if (each.folio.project.fund !== fund) continue;
        if (each.group.length > 1) for (const { folio } of each.group) muddle(folio);
        reduce(each, each.standing, each.standingFee);
      }
    },

    confirm(schedule: string): void {
      for (const each of all) if (each.posted.cells.schedule === schedule) confirmed.add(each);
      for (const open of reversals) {
        if (open.posted.cells.schedule !== schedule || open.refund === 0n) continue;
        refund(open, open.refund);
        open.refund = 0n;
      }
    },

    send(check: Check, { group }: Charge): void {
      for (const [project, amount] of sharesOf(check, group, treasury)) project.sent += amount;
      for (const part of group) {
        if (!due.delete(part)) continue;
        part.state = "sent";
        part.folio.gone += group.length === 1 ? check.amount + part.fee : check.amount;
      }
    },
  };
}

/** A check's amount by project. Those of one check differ only in their funds. */
export function sharesOf(check: Check, group: readonly Charge[], { accountOf }: Treasury) {
  const shares = new Map<Project, Cents>();
  for (const { fund, amount } of check.shares) {
    const { project } =
      group.find(({ folio }) => accountOf(folio.project.fund) === accountOf(fund))?.folio ?? {};
    if (project) shares.set(project, (shares.get(project) ?? 0n) + amount);
  }
  return shares;
}
