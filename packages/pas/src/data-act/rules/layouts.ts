import type { AccountSymbol } from "../../tables/symbols.ts";

// The headings of Files A, B and C, in the order of version 1.1 of Treasury's specification, with
// later columns beside their kin. Each has a short name, which is all that the rules know it by.

export const FILES = ["A", "B", "C"] as const;

export type FileName = (typeof FILES)[number];

export const SYMBOL = {
  allocation: "AllocationTransferAgencyIdentifier",
  agency: "AgencyIdentifier",
  firstYear: "BeginningPeriodOfAvailability",
  lastYear: "EndingPeriodOfAvailability",
  availability: "AvailabilityTypeCode",
  main: "MainAccountCode",
  sub: "SubAccountCode",
} as const satisfies Record<keyof AccountSymbol, string>;

const AWARD = { piid: "PIID", parent: "ParentAwardId", fain: "FAIN", uri: "URI" } as const;

const CLASSIFICATION = {
  activity_name: "ProgramActivityName",
  activity_code: "ProgramActivityCode",
  park: "ProgramActivityReportingKey",
  object_class: "ObjectClass",
  funding_source: "ByDirectReimbursableFundingSource",
  defc: "DisasterEmergencyFundCode",
  pya: "PriorYearAdjustment",
} as const;

const RESOURCES = {
  brought: "BudgetAuthorityUnobligatedBalanceBroughtForward_FYB",
  adjustments: "AdjustmentsToUnobligatedBalanceBroughtForward_CPE",
  appropriated: "BudgetAuthorityAppropriatedAmount_CPE",
  borrowing: "BorrowingAuthorityAmountTotal_CPE",
  contract: "ContractAuthorityAmountTotal_CPE",
  collections: "SpendingAuthorityfromOffsettingCollectionsAmountTotal_CPE",
  other: "OtherBudgetaryResourcesAmount_CPE",
  resources: "TotalBudgetaryResources_CPE",
  outlays: "GrossOutlayAmountByTAS_CPE",
  obligations: "ObligationsIncurredTotalByTAS_CPE",
  recoveries: "DeobligationsRecoveriesRefundsOfPriorYearByTAS_CPE",
  unobligated: "UnobligatedBalance_CPE",
  status: "StatusOfBudgetaryResourcesTotal_CPE",
} as const;

const both = <Name extends string>(name: Name, heading: string) =>
  ({ [`${name}_fyb`]: `${heading}_FYB`, [name]: `${heading}_CPE` }) as Record<
    Name | `${Name}_fyb`,
    string
  >;

// prettier-ignore
const balances = (by: string, obligationsBy = by) => ({
  ...both("sgl480100", "USSGL480100_UndeliveredOrdersObligationsUnpaid"),
  sgl480110: "USSGL480110_ReinstatedUndeliveredOrdersObligationsUnpaid_CPE",
  sgl483100: "USSGL483100_UndeliveredOrdersObligationsTransferredUnpaid_CPE",
  sgl488100: "USSGL488100_UpwardAdjustmentsOfPriorYearUndeliveredOrdersObligationsUnpaid_CPE",
  ...both("undelivered", "ObligationsUndeliveredOrdersUnpaidTotal"),
  ...both("sgl490100", "USSGL490100_DeliveredOrdersObligationsUnpaid"),
  sgl490110: "USSGL490110_ReinstatedDeliveredOrdersObligationsUnpaid_CPE",
  sgl493100: "USSGL493100_DeliveredOrdersObligationsTransferredUnpaid_CPE",
  sgl498100: "USSGL498100_UpwardAdjustmentsOfPriorYearDeliveredOrdersObligationsUnpaid_CPE",
  ...both("delivered", "ObligationsDeliveredOrdersUnpaidTotal"),
  ...both("sgl480200", "USSGL480200_UndeliveredOrdersObligationsPrepaidAdvanced"),
  sgl480210: "USSGL480210_ReinstatedUndeliveredOrdersObligationsPrepaid_CPE",
  sgl483200: "USSGL483200_UndeliveredOrdersObligationsTransferredPrepaidAdvanced_CPE",
  sgl488200: "USSGL488200_UpwardAdjustmentsOfPriorYearUndeliveredOrdersObligationsPrepaidAdvanced_CPE",
  ...both("prepaid", "GrossOutlaysUndeliveredOrdersPrepaidTotal"),
  sgl490200: "USSGL490200_DeliveredOrdersObligationsPaid_CPE",
  ...both("sgl490800", "USSGL490800_AuthorityOutlayedNotYetDisbursed"),
  sgl498200: "USSGL498200_UpwardAdjustmentsOfPriorYearDeliveredOrdersObligationsPaid_CPE",
  ...both("paid", "GrossOutlaysDeliveredOrdersPaidTotal"),
  ...both("outlays", `GrossOutlayAmount${by}`),
  obligations: `ObligationsIncurred${obligationsBy}_CPE`,
  sgl487100: "USSGL487100_DownwardAdjustmentsOfPriorYearUnpaidUndeliveredOrdersObligationsRecoveries_CPE",
  sgl497100: "USSGL497100_DownwardAdjustmentsOfPriorYearUnpaidDeliveredOrdersObligationsRecoveries_CPE",
  sgl487200: "USSGL487200_DownwardAdjustmentsOfPriorYearPrepaidAdvancedUndeliveredOrdersObligationsRefundsCollected_CPE",
  sgl497200: "USSGL497200_DownwardAdjustmentsOfPriorYearPaidDeliveredOrdersObligationsRefundsCollected_CPE",
  sgl497210: "USSGL497210_DownwardAdjustmentsOfPriorYearPaidDeliveredOrdersObligationsNonCashRefunds_CPE",
  recoveries: `DeobligationsRecoveriesRefundsOfPriorYear${by}_CPE`,
});

const BY_CLASS = balances("ByProgramObjectClass");

export type Resource = keyof typeof RESOURCES;
export type Balance = keyof typeof BY_CLASS;
export type AmountName = Resource | Balance | "transaction";
export type TextName = keyof (typeof SYMBOL & typeof AWARD & typeof CLASSIFICATION) | "posted";

export const RESOURCE_NAMES = Object.keys(RESOURCES) as Resource[];
export const BALANCE_NAMES = Object.keys(BY_CLASS) as Balance[];

export interface Layout {
  readonly texts: Readonly<Partial<Record<TextName, string>>>;
  readonly amounts: Readonly<Partial<Record<AmountName, string>>>;
}

export const LAYOUTS: Readonly<Record<FileName, Layout>> = {
  A: { texts: SYMBOL, amounts: RESOURCES },
  B: { texts: { ...SYMBOL, ...CLASSIFICATION }, amounts: BY_CLASS },
  C: {
    texts: { ...SYMBOL, ...AWARD, ...CLASSIFICATION, posted: "GeneralLedgerPostDate" },
    amounts: { transaction: "TransactionObligatedAmount", ...balances("ByAward", "TotalByAward") },
  },
};

/** The Broker's own list has this slip for File B's last heading, and it takes either. */
export const MISSPELT = "DeobligationsRecoveriesRefundsdOfPriorYearByProgramObjectClass_CPE";

export function headingsOf(file: FileName): string[] {
  const { texts, amounts } = LAYOUTS[file];
  return [...Object.values(texts), ...Object.values(amounts)];
}

export function headingOf(file: FileName, name: TextName | AmountName): string {
  const { texts, amounts } = LAYOUTS[file];
  return texts[name as TextName] ?? amounts[name as AmountName] ?? name;
}
