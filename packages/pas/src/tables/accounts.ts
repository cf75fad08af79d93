import {
  matching,
  oneOf,
  prose,
  type TableDefinition,
  type TableRow,
  yesOrNo,
} from "@fundline/shared";

export const ACCOUNT_CATEGORIES = [
  "asset",
  "liability",
  "equity",
  "budgetary",
  "financing",
  "expense",
  "memorandum",
] as const;

/** The part that an account plays in the ledger's tie points. */
const ROLES = [
  "cash",
  "receivable",
  "resource",
  "anticipated",
  "unobligated",
  "unpaid",
  "paid",
] as const;

export type Role = (typeof ROLES)[number];

export interface Account {
  readonly account: string;
  readonly title: string;
  readonly category: (typeof ACCOUNT_CATEGORIES)[number];
  readonly normal: "debit" | "credit";
  readonly role: Role | undefined;
  readonly closesTo: string | undefined;
  /** Whether it is kept for the department as a whole, and not by region. */
  readonly departmental: boolean;
}

/** Takes the place of every other unobligated account once a fund has expired. */
export const EXPIRED_AUTHORITY = "465000";

/** In a fund that is exempt from apportionment. */
export const EXEMPT = { account: "462000", replaces: new Set(["445000", "451000", "461000"]) };

/** Of this year's appropriation, and of an earlier year's balance. */
export const TRANSFERS = { current: "417000", earlier: "419000" };

// prettier-ignore
const CHART = [
  ["101000", "Fund Balance With Treasury",                        "asset",      "debit",  "cash"],
  ["103000", "Deposits in Transit",                               "asset",      "debit",  "cash"],
  ["109000", "Fund Balance With Treasury, Awaiting a Warrant",    "asset",      "debit",  "cash"],
  ["127500", "Accounts Receivable - Due from Treasury",           "asset",      "debit",  "cash"],
  ["131000", "Accounts Receivable",                               "asset",      "debit",  "receivable"],
  ["201000", "Disbursements in Transit",                          "liability",  "credit", "cash"],
  ["298000", "Custodial Liability",                               "liability",  "credit"],
  ["298500", "Collected for Treasury's General Fund",             "liability",  "credit", "cash", "101000"],
  ["310000", "Unexpended Appropriations - Cumulative",            "equity",     "credit"],
  ["310100", "Appropriations Received",                           "equity",     "credit", "", "310000"],
  ["310200", "Unexpended Appropriations - Transfers In",          "equity",     "credit", "", "310000"],
  ["310300", "Unexpended Appropriations - Transfers Out",         "equity",     "debit",  "", "310000"],
  ["310600", "Unexpended Appropriations - Adjustments",           "equity",     "debit",  "", "310000"],
  ["310710", "Appropriations Used - Disbursed",                   "equity",     "debit",  "", "310000"],
  ["331000", "Cumulative Results of Operations",                  "equity",     "credit"],
  ["385000", "Differences With Treasury",                         "memorandum", "debit"],
  ["385100", "Differences With Treasury - Offset",                "memorandum", "credit"],
  ["411900", "Other Appropriations Realized",                     "budgetary",  "debit",  "resource", "420100"],
  ["417000", "Transfers - Current-Year Authority",                "budgetary",  "debit",  "resource", "420100"],
  ["419000", "Transfers - Prior-Year Balances",                   "budgetary",  "debit",  "resource", "420100"],
  ["420100", "Total Actual Resources - Collected",                "budgetary",  "debit",  "resource"],
  ["421000", "Anticipated Reimbursements",                        "budgetary",  "debit",  "anticipated"],
  ["425200", "Reimbursements Earned - Collected",                 "budgetary",  "debit",  "resource", "420100"],
  ["435000", "Canceled Authority",                                "budgetary",  "credit", "resource", "420100"],
  ["445000", "Unapportioned Authority",                           "budgetary",  "credit", "unobligated"],
  ["451000", "Apportionments",                                    "budgetary",  "credit", "unobligated"],
  ["459000", "Apportionments - Anticipated Resources",            "budgetary",  "credit", "unobligated"],
  ["461000", "Allotments - Realized Resources",                   "budgetary",  "credit", "unobligated"],
  ["462000", "Unobligated Funds Exempt From Apportionment",       "budgetary",  "credit", "unobligated"],
  ["465000", "Allotments - Expired Authority",                    "budgetary",  "credit", "unobligated"],
  ["470000", "Commitments",                                       "budgetary",  "credit", "unobligated"],
  ["480100", "Undelivered Orders, Unpaid",                        "budgetary",  "credit", "unpaid"],
  ["487100", "Recoveries of Prior-Year Unpaid Orders",            "budgetary",  "debit",  "unpaid", "480100"],
  ["488100", "Upward Adjustments of Prior-Year Unpaid Orders",    "budgetary",  "credit", "unpaid", "480100"],
  ["490200", "Delivered Orders, Paid",                            "budgetary",  "credit", "paid", "420100"],
  ["497200", "Refunds of Prior-Year Paid Orders",                 "budgetary",  "debit",  "paid", "420100"],
  ["520000", "Revenue From Services Provided",                    "financing",  "credit", "", "331000"],
  ["570010", "Expended Appropriations - Disbursed",               "financing",  "credit", "", "331000"],
  ["610000", "Program Costs",                                     "expense",    "debit",  "", "331000"],
];

const DEPARTMENTAL = new Set([
  "109000",
  "310100",
  "310200",
  "310300",
  "310600",
  "411900",
  "417000",
  "419000",
  "421000",
  "435000",
  "445000",
  "451000",
  "459000",
]);

const sixDigits = matching(/^\d{6}$/, "six digits");

export const accounts: TableDefinition = {
  name: "accounts",
  title: "General Ledger Account Table (GLA)",
  key: ["account"],
  columns: [
    { name: "account", about: "Six digits", digits: 6, schema: sixDigits },
    { name: "title", about: "Its title", schema: prose(80) },
    {
      name: "category",
      about: `One of ${ACCOUNT_CATEGORIES.join(", ")}`,
      schema: oneOf(ACCOUNT_CATEGORIES),
    },
    {
      name: "normal",
      about: "The side of its usual balance: `debit` or `credit`",
      schema: oneOf(["debit", "credit"]),
    },
    {
      name: "role",
      about: `Its part in the tie points: ${ROLES.join(", ")}`,
      optional: true,
      schema: oneOf(ROLES),
    },
    {
      name: "closes_to",
      about: "The account that takes its balance at year-end",
      optional: true,
      digits: 6,
      schema: sixDigits,
    },
    {
      name: "departmental",
      about: "`yes` if a direct entry to it is kept for the department as a whole, not by region",
      optional: true,
      schema: yesOrNo,
    },
  ],
  contradiction({ category, role }) {
    const budgetaryRole = role !== undefined && role !== "cash" && role !== "receivable";
    return (category === "budgetary") === budgetaryRole
      ? undefined
      : "a budgetary account, and no other, has the role resource, anticipated, unobligated, unpaid or paid";
  },
  defaults: CHART.map(
    ([account = "", title = "", category = "", normal = "", role, closes_to]) => ({
      account,
      title,
      category,
      normal,
      ...(role && { role }),
      ...(closes_to && { closes_to }),
      ...(DEPARTMENTAL.has(account) && { departmental: "yes" }),
    }),
  ),
};

export function toAccount({
  account,
  title,
  category,
  normal,
  role,
  closes_to,
  departmental,
}: TableRow): Account {
  return {
    account,
    title,
    category,
    normal,
    role,
    closesTo: closes_to,
    departmental: departmental === "yes",
  } as Account;
}

/** The ledger is three sets of accounts, each of which balances by itself. */
export function setOf({ category }: Account): "budgetary" | "proprietary" | "memorandum" {
  return category === "budgetary" || category === "memorandum" ? category : "proprietary";
}
