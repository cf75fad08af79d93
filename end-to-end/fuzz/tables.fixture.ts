/** A row for each table that starts empty. */
// prettier-ignore
export const SOUND_ROWS = {
  areas: [{ region: "05", area: "09", name: "Gary", state: "IN" }],
  appropriations: [{ appropriation: "0163", year: "5", fiscal_year: "2025", available_through: "2026", title: "Operating" }],
  programs: [{ program: "ESG", name: "Shelter", appropriation: "0162", consumption: "reservation", obligation_point: "obligation", last_stage: "contract", program_limit: "1,250.50", limitations: "state, area", warning_percent: "90" }],
  localities: [{ state: "IL", locality: "0001", name: "Cairo", county: "003" }],
  categories: [{ category_a: "01", name: "Entitlement", category_b: "A B", regions: "5, 6" }],
  contracts: [{ contract: "IL060000009", subsidy_type: "1", units: "100", program: "CDB", project: "P9", senders: "TRACM00042" }],
};
