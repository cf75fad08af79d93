/** The report filters that have flags of their own. Any other is given with `--with`. */
export const FILTER_FLAGS = [
  "appropriation",
  "year",
  "allotment",
  "program",
  "region",
  "area",
  "project",
] as const;
