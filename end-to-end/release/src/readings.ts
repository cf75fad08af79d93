const EXPORTS = ["projects", "funding", "ledger", "journal", "recycle", "vouchers", "cases"];

const MAIN_REPORTS = ["SF224", "SF133", "A96ARCA", "BBCA", "CICA"];

/** Cash is in transit at the first close, and the second is the last before the merge. */
const MONTHS = ["2024-11", "2025-09", "2025-10"];

/** Days on which payments were scheduled. */
const DAYS = ["2024-11-12", "2025-02-11", "2025-11-18"];

/** A file's name, and the command that prints it. */
export type Reading = readonly [name: string, words: readonly string[]];

const report = (id: string, ...when: string[]): Reading => [
  `${[id, ...when.slice(1)].join("-")}.csv`,
  ["report", id, "--format", "csv", ...when],
];

export const EXPORT_READINGS = EXPORTS.map((name): Reading => [`${name}.csv`, ["export", name]]);

export const REPORT_READINGS = [
  ...MAIN_REPORTS.flatMap((id) => [
    report(id),
    ...MONTHS.map((month) => report(id, "--month", month)),
    ...DAYS.map((day) => report(id, "--date", day)),
  ]),
  ...["A96ASCA", "SRCA", "CSCA", "VOUCHERS", "VOUCHERS-PAS"].map((id) => report(id)),
];
