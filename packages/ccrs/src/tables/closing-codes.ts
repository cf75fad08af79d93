import { matching, prose, type TableDefinition, type TableRow, yesOrNo } from "@fundline/shared";

export interface Closing {
  readonly title: string;
  readonly byAgency: boolean;
}

export type ClosingCodes = ReadonlyMap<string, Closing>;

const BY_THE_DEPARTMENT = [
  "Conciliated or settled",
  "Conciliation failed",
  "No violation found",
  "Withdrawn by the complainant",
  "No jurisdiction",
  "Complainant not found or not cooperating",
  "Referred to the Department of Justice",
  "In compliance",
  "Voluntary compliance reached",
  "Sanctions imposed",
];

const BY_AN_AGENCY = [
  "State or local agency: settled",
  "State or local agency: no violation found",
  "State or local agency: other closure",
];

export const closingCodes: TableDefinition = {
  name: "closing-codes",
  title: "How a complaint or compliance review was closed",
  key: ["code"],
  columns: [
    {
      name: "code",
      about: "01 to 98. In a change, 99 blanks the field",
      digits: 2,
      schema: matching(/^(?!00|99)\d\d$/, "01 to 98"),
    },
    { name: "title", about: "The type of closure", schema: prose(60) },
    {
      name: "by_agency",
      about: "`yes` if a state or local agency closed the case, so that a 948 is due",
      optional: true,
      schema: yesOrNo,
    },
  ],
  defaults: [...BY_THE_DEPARTMENT, ...BY_AN_AGENCY].map((title, at) => ({
    code: String(at + 1).padStart(2, "0"),
    title,
    by_agency: BY_AN_AGENCY.includes(title) ? "yes" : "no",
  })),
};

export function indexClosingCodes(rows: readonly TableRow[] = []): ClosingCodes {
  return new Map(
    rows.map(({ code = "", title = "", by_agency }) => [
      code,
      { title, byAgency: by_agency === "yes" },
    ]),
  );
}
