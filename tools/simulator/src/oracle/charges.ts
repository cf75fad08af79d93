import { addToGroup, type Cents, type Day, lesser, type NonEmpty } from "@fundline/shared";
import type { Check } from "../treasury/payment-file.ts";
import type { Treasury } from "../treasury/treasury.ts";
import { cents, lineKey, type Posted } from "./posted.ts";
import { type Charge, type Folio, folioOf, type Project } from "./projects.ts";

// The office's own account of where its cash went. Where a repair could be read two ways, it takes
// the reading that leaves the product the most room, so that a breach is never a matter of opinion.

/** A reversal that has brought no cash back. */
interface Reversal {
  readonly project: Project;
  readonly posted: Posted;
  /** What it brings back if Treasury confirms its schedule. */
  readonly refund: Cents;
}

export const isDraw = ({ posted }: Charge) => posted.tac === "376";

/** The one charge that a repair on this folio can mean. */
export function onlyCharge({ charges, clear }: Folio): Charge | undefined {
  const standing = charges.filter((charge) => charge.standing > 0n);
  return clear && standing.length === 1 ? standing[0] : undefined;
}

export type Charges = ReturnType<typeof keepCharges>;

export function keepCharges(treasury: Treasury, current: (project: Project) => Project) {
  const all: Charge[] = [];
  const due = new Set<Charge>();
  const bySeq = new Map<string, Charge>();
  const byLine = new Map<string, Charge>();
  const reversals = new Set<Reversal>();
  const byDocument = new Map<string, NonEmpty<Charge>>();

  function moveCash(project: Project, amount: Cents): void {
    current(project).sent += amount;
    treasury.credit(project.fund, -amount);
  }

  function muddle(folio: Folio): void {
    folio.clear = false;
    folio.project.troubled = true;
  }

  function add(posted: Posted, project: Project, state: Charge["state"], fee: Cents): Charge {
    const folio = folioOf(project, posted.document);
    const last = all.at(-1);
    const joins = posted.tac === "311" && last?.posted.tac === "311";
    const group = joins && last.posted.batch === posted.batch ? (last.group as Charge[]) : [];
    const goneOn = state === "by hand" ? posted.day : undefined;
    const left = { standing: posted.signed, standingFee: fee, whole: true };
    const charge = { posted, fee, group, folio, state, goneOn, ...left };
    for (const list of [all, group, folio.charges]) list.push(charge);
    addToGroup(byDocument, posted.document, charge);
    byLine.set(lineKey(posted), charge);
    for (const { seq } of posted.entries) bySeq.set(`${seq}`, charge);
    if (state === "due") due.add(charge);
    return charge;
  }

  function charge(posted: Posted, project: Project): void {
    const byHand = posted.cells.schedule !== undefined || posted.tac === "376";
    const fee = cents(posted.cells.amount_2);
    const { folio } = add(posted, project, byHand ? "by hand" : "due", fee);
    if (posted.signed < 0n) muddle(folio);
    if (!byHand) return;
    if (posted.signed > 0n) folio.gone += posted.amount;
    const undone = [...reversals].filter(
      (open) => open.posted.document === posted.document && posted.signed > 0n,
    );
    if (undone.length === 0) return moveCash(project, posted.signed - fee);
    // A re-charge: the cash that stayed with the reversal passes to this project.
    muddle(folio);
    const same = undone.filter((open) => open.posted.amount >= posted.amount);
    if (same.length === 0) moveCash(project, posted.signed - fee);
    for (const open of same) moveCash(open.project, -posted.amount);
    if (same.length === 1 && same[0]?.posted.amount === posted.amount && same[0].refund === 0n)
      moveCash(project, posted.amount - fee);
  }

  function reduce(target: Charge, amount: Cents, fee: Cents): void {
    target.standing -= amount;
    target.standingFee -= fee;
    target.whole = false;
    if (target.state !== "due" || target.standing > 0n) return;
    target.state = "withdrawn";
    due.delete(target);
  }

  function reverse(posted: Posted, project: Project, feeUndone: Cents): void {
    const folio = folioOf(project, posted.document);
    const target = onlyCharge(folio);
    const { schedule } = posted.cells;
    const fits =
      target !== undefined &&
      target.standing >= posted.amount &&
      target.standingFee >= feeUndone &&
      target.standingFee - feeUndone <= target.standing - posted.amount &&
      isDraw(target) === (posted.tac === "376");
    if (fits) reduce(target, posted.amount, feeUndone);
    else muddle(folio);
    if (fits && target.group.length > 1) muddle(folio);
    if (fits && (target.state === "due" || target.state === "withdrawn")) return;

    project.troubled = true;
    const byHand = folio.charges.filter(({ state }) => state === "by hand");
    const refund = byHand.length > 0 || !folio.clear ? posted.amount : 0n;
    if (posted.tac === "376" || byHand.some((own) => own.posted.cells.schedule === schedule))
      moveCash(project, -refund);
    if (posted.tac !== "376") reversals.add({ project, posted, refund });
  }

  function returnCheck(posted: Posted, project: Project): void {
    const folio = folioOf(project, posted.document);
    const target = onlyCharge(folio);
    moveCash(project, -posted.signed);
    folio.gone -= posted.signed;
    const isWhole = target?.whole && target.standing - target.fee === posted.signed;
    if (!isWhole || target.state === "due" || target.group.length > 1) return muddle(folio);
    reduce(target, target.standing, target.fee);
    target.state = "returned";
  }

  function move(posted: Posted, from: Project, to: Project, fee: Cents): void {
    const [folio, target] = [
      folioOf(from, posted.document),
      onlyCharge(folioOf(from, posted.document)),
    ];
    if (target && target.standing >= posted.amount) reduce(target, posted.amount, fee);
    else muddle(folio);
    const moved = add(posted, to, "sent", fee);
    moved.whole = false;
    muddle(moved.folio);
    moved.folio.gone += lesser(posted.amount, folio.gone);
    moveCash(from, fee - posted.amount);
    moveCash(to, posted.amount - fee);
  }

  return {
    all: all as readonly Charge[],
    due: due as ReadonlySet<Charge>,
    onDocument: (document: string): readonly Charge[] => byDocument.get(document) ?? [],
    /** A payment's id is the number of its entry in the journal. */
    paidBy: ({ id }: Check) => bySeq.get(id),
    charge,
    reverse,
    returnCheck,
    move,
    collect: (posted: Posted, project: Project) => moveCash(project, -posted.signed),

    /** A release cuts a waiting payment to what is covered. */
    release(key: string): void {
      for (const { folio } of byLine.get(key)?.group ?? []) muddle(folio);
    },

    confirm(schedule: string): void {
      for (const open of reversals)
        if (open.posted.cells.schedule === schedule) moveCash(open.project, -open.refund);
    },

    send(check: Check, { group, folio }: Charge, day: Day): void {
      folio.project.sent += check.amount;
      for (const part of group) {
        if (!due.delete(part)) continue;
        Object.assign(part, { state: "sent", goneOn: day });
        if (group.length === 1) part.folio.gone += check.amount;
        else if (part.standing > 0n) part.folio.gone += part.standing;
      }
    },
  };
}
