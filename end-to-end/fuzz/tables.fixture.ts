/** A row for each table that starts empty. */
// prettier-ignore
export const SOUND_ROWS = {
  areas: [{ region: "05", area: "09", name: "Gary", state: "IN" }],
  appropriations: [{ appropriation: "0163", year: "5", fiscal_year: "2025", available_through: "2026", title: "Operating" }],
  programs: [{ program: "ESG", name: "Shelter", appropriation: "0162", consumption: "reservation", obligation_point: "obligation", last_stage: "contract", program_limit: "1,250.50", limitations: "state, area", warning_percent: "90" }],
  localities: [{ state: "IL", locality: "0001", name: "Cairo", county: "003" }],
  categories: [{ category_a: "01", name: "Entitlement", category_b: "A B", regions: "05 06" }],
  "object-classes": [{ max_oc_code: "410", max_object_class_name: "Grants" }],
  "program-activities": [{ aid: "086", main_acct: "0162", park: "5ZD1", park_name: "Formula grants" }],
  defc: [{ defc_code: "Q", defc_title: "Not an emergency" }],
  "closed-days": [{ date: "12/24/2025", reason: "By executive order" }],
  contracts: [{ contract: "IL060000009", subsidy_type: "1", units: "100", program: "CDB", project: "P9", senders: "TRACM00042" }],
};

/** What a spreadsheet, or a reader of one, might take for something other than text. */
// prettier-ignore
export const AWKWARD_TEXTS = [
  "=1+1", "+1 Plaza", "-SF224", "@home", "'=x", "''-x", "'s-Hertogenbosch", "''P1", "'", "-", "—", "#N/A", "###",
  '="080"', '"Oak"', 'a "b', "a,b;c\td", "a\nb", "a\r\nb", "a\rb", "a\n\nb", "a\x85b", "a\u2028b", "a\x1a\nb", "a\x1a",
  "a\n\ufeffb", " a ", "Cafe\u0301", "\x1b[2J\x1b[H\x1b[0m\x07\x07\x07\x07\x07\x07\x07\x07\x07\x07", "Total", "Total resources",
  "Sum", "in thousands", "sep=;", "007", "1E+11", "Москва", "Ã©", "\ud800",
];
