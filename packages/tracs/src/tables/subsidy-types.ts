export const SUBSIDY_TYPES: Readonly<Record<string, string>> = {
  "1": "Section 8",
  "2": "Rent Supplement",
  "3": "RAP",
  "7": "Section 202 PRAC",
  "8": "Section 811 PRAC",
  "9": "Section 202 PAC",
};
