/** A change to the text of the built code. */
export type Cut = readonly [from: RegExp, to: string];

/** Makes a function give this at once. */
const giving = (name: string, result = "undefined"): Cut => [
  new RegExp(`(function ${name}\\([^)]*\\)|const ${name} = \\([^)]*\\) =>) \\{`),
  `$& return ${result};`,
];

/** Each of the eight rules in its parts. A name starts with the number of its rule, or is of the approvals. */
export const REMOVALS: Readonly<Record<string, readonly Cut[]>> = {
  "1-project-ceiling": [giving("coverFor", "new Map()")],
  "1-fund-cash": [[/gross > 0n && gross > cash/, "false"]],
  "2-duplicates": [giving("duplicatePayment", "[]"), giving("twinOf")],
  "2-padding": [giving("documentKey", "document")],
  "2-other-project": [[/return undone > 0n && /, "return false && "]],
  "2-same-bill": [
    giving(
      "likeness",
      `one.contract === other.contract && one.month === other.month ? "same" : undefined`,
    ),
  ],
  "3-overtaken": [[/if \(successor\)/, "if (false)"]],
  "3-cancelled": [[/if \(cancellation\)/, "if (false)"]],
  "4-payee-region": [
    [/if \(payee\.primary\.region !== region\)/, "if (false)"],
    giving("filedFor"),
  ],
  "4-each-field": [giving("filedFor")],
  "4-own-schedule": [
    [/if \(office && !\[HEADQUARTERS, LOCCS, /, "if (false && ![HEADQUARTERS, LOCCS, "],
  ],
  "5-allotment": [giving("checkAllotment", "[]")],
  "5-expired-balance": [giving("checkExpiredBalance", "[]")],
  "5-first-year": [giving("checkFirstYear", "[]")],
  "6-fee": [giving("feeOn", "0n")],
  "6-own-kind": [giving("otherKind")],
  "6-assignment": [
    giving("refundUndone", "{ priorYear: amount, withdrawn: withdrawnBy({ assigned: -amount }) }"),
  ],
  "7-direct-entries": [[/return debit\.role === credit\.role/, "return true"]],
  "7-schedules-clear": [
    [/amount === magnitude\(totalOf\(schedule\)\)/, "amount === totalOf(schedule)"],
  ],
  "7-in-transit": [giving("stillToGo", "[]")],
  "8-amount": [[/amount: chargeable\(version\), offset/, "amount: version.requested, offset"]],
  "8-set-off": [[/recoverable: true/, "recoverable: false"]],
  "8-set-off-once": [[/debtOf\(latest\) - totalOf\(recovered\)/, "debtOf(latest)"]],
  "8-sender": [giving("barToChange")],
  "approval-own-hand": [[/if \(enteredBy\.includes\(name\)\)/, "if (false)"]],
  "approval-token": [[/if \(!byUser\)/, "if (false)"]],
  "approval-twice": [[/return approvedBy\.includes\(name\)/, "return false"]],
};
