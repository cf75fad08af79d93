import { SUBSIDY_TYPES } from "../tables/subsidy-types.ts";
import { recordLayout } from "./layout.ts";

// Chapter 6 of the TRACS MAT User Guide: number, note, name, start, length, type and values.

// prettier-ignore
const RELEASE_202C = {
  header: recordLayout("VCHHR", "", {
    identifier:           [ 1, "M",   "Record Identifier",             1,  5, "alphanumeric"],
    release:              [ 2, "M",   "Release/Version Number",        6,  7, "alphanumeric"],
    recordNumber:         [ 3, "M",   "Record Number",                13,  5, "numeric"],
    dateStamp:            [ 4, "M",   "Date Stamp",                   18,  8, "date"],
    timeStamp:            [ 5, "M0",  "Time Stamp",                   26,  6, "time"],
    ownerData:            [ 6, "",    "OA-Defined Data",              32, 20, "alphanumeric"],
    senderName:           [ 7, "M",   "Sender Name",                  52, 15, "alphanumeric"],
    senderStreet:         [ 8, "",    "Sender Street Address",        67, 20, "alphanumeric"],
    senderCity:           [ 9, "M",   "Sender City Name",             87, 15, "alphanumeric"],
    senderState:          [10, "",    "Sender State",                102,  2, "alphanumeric"],
    senderZip:            [11, "",    "Sender Zip Code",             104,  5, "alphanumeric"],
    mat30s:               [12, "",    "Number MAT30",                109,  5, "numeric"],
    mat31s:               [13, "",    "Number MAT31",                114,  5, "numeric"],
    mat35s:               [14, "F",   "Number MAT35",                119,  5, "numeric"],
    filler:               [15, "F",   "Filler",                      124, 25, "alphanumeric"],
    projectName:          [16, "",    "Project Name",                149, 35, "alphanumeric"],
    subsidyType:          [17, "M",   "Subsidy Type",                184,  1, "alphanumeric", Object.keys(SUBSIDY_TYPES)],
    propertyId:           [18, "F",   "Property ID",                 185, 10, "numeric"],
    projectNumber:        [19, "MOC", "Project Number",              195,  8, "alphanumeric"],
    contractNumber:       [20, "MOC", "Contract Number",             203, 11, "alphanumeric"],
    totalRecords:         [21, "M",   "Total Records Sent",          214,  6, "numeric"],
    address:              [22, "M",   "Project's Telecom Address",   220, 10, "alphanumeric"],
    ownerDate:            [23, "M",   "OA Transmission Date",        230,  8, "date"],
    ownerVendor:          [24, "M",   "OA Software Vendor",          238, 20, "alphanumeric"],
    ownerRelease:         [25, "M",   "OA Software Release/Version", 258, 10, "alphanumeric"],
    administrator:        [26, "MOC", "CA ID",                       268,  5, "alphanumeric"],
    filler2:              [27, "F",   "Filler",                      273, 10, "alphanumeric"],
    administratorDate:    [28, "MOC", "CA Transmission Date",        283,  8, "date"],
    administratorVendor:  [29, "MOC", "CA Software Vendor",          291, 20, "alphanumeric"],
    administratorRelease: [30, "MOC", "CA Software Release/Version", 311, 10, "alphanumeric"],
    agencyData:           [31, "",    "Agency Defined Data",         321, 20, "alphanumeric"],
    elderlyType:          [32, "MOC", "Elderly Type",                341,  3, "alphanumeric", ["202", "231"]],
  }),
  payment: recordLayout("MAT30", "1", {
    identifier:   [ 1, "M",   "Record Identifier",                          1,  5, "alphanumeric"],
    release:      [ 2, "M",   "Release/Version Number",                     6,  7, "alphanumeric"],
    recordNumber: [ 3, "M",   "Record Number",                             13,  5, "numeric"],
    indicator:    [ 4, "M",   "Section Indicator",                         18,  1, "alphanumeric", ["1"]],
    summaries:    [ 5, "M",   "Section 2 Summary Count",                   19,  4, "numeric", ["0001"]],
    regulars:     [ 6, "F",   "Section 3 Regular Payment Count",           23,  4, "numeric"],
    adjustments:  [ 7, "F",   "Section 4 Adjustment Payment Count",        27,  4, "numeric"],
    claims:       [ 8, "",    "Section 5 Approved Special Claims Count",   31,  4, "numeric"],
    requests:     [ 9, "",    "Section 6 Miscellaneous Accounting Count",  35,  4, "numeric"],
  }),
  summary: recordLayout("MAT30", "2", {
    indicator:             [ 1, "M",   "Section Indicator",                         1,  1, "alphanumeric"],
    recordNumber:          [ 2, "M",   "Record Number",                             2,  5, "numeric"],
    voucherId:             [ 3, "M",   "Voucher ID",                                7, 10, "numeric"],
    voucherDate:           [ 4, "M",   "Voucher Date",                             17,  8, "date"],
    agentName:             [ 5, "",    "Management Agent Name",                    25, 35, "alphanumeric"],
    agentEin:              [ 6, "",    "Employer Identification Number",           60,  9, "alphanumeric"],
    units:                 [ 7, "M0",  "Total Units in Contract",                  69,  4, "numeric"],
    subsidized:            [ 8, "M0",  "Number of Units Receiving Subsidy",        73,  4, "numeric"],
    abated:                [ 9, "M0",  "Number of Units Abated",                   77,  4, "numeric"],
    vacant:                [10, "M0",  "Number of Units Vacant",                   81,  4, "numeric"],
    marketRent:            [11, "M0",  "Units Occupied by Market Rent Tenants",    85,  4, "numeric"],
    exceptionsInUse:       [12, "",    "Project-Based Exceptions in Use",          89,  4, "numeric"],
    exceptionsAllocated:   [13, "",    "Project-Based Exceptions Allocated",       93,  4, "numeric"],
    tenantExceptions:      [14, "",    "Tenant-Based Exceptions in Use",           97,  4, "numeric"],
    exceptions:            [15, "",    "Total Exceptions",                        101,  5, "numeric"],
    exceptionsChanged:     [16, "",    "Exceptions Date Last Changed",            106,  8, "date"],
    regularUnits:          [17, "M0",  "Unit Regular Billing Count",              114,  4, "numeric"],
    regular:               [18, "M0",  "Regular Tenant Assistance Payments",      118, 10, "signed"],
    adjustedUnits:         [19, "M0",  "Unit Adjusted Billing Count",             128,  4, "numeric"],
    adjusted:              [20, "M0",  "Adjustments to Regular Payments",         132, 10, "signed"],
    claimUnits:            [21, "M0",  "Special Claim Unit Billing Count",        142,  4, "numeric"],
    unpaidRent:            [22, "M0",  "Unpaid Rent",                             146, 10, "numeric"],
    damages:               [23, "M0",  "Tenant Damages",                          156, 10, "numeric"],
    rentUpVacancies:       [24, "M0",  "Rent-Up Vacancies",                       166, 10, "numeric"],
    regularVacancies:      [25, "M0",  "Regular Vacancies",                       176, 10, "numeric"],
    debtService:           [26, "M0",  "Debt Service",                            186, 10, "numeric"],
    miscellaneous:         [27, "M0",  "Total Miscellaneous Accounting Requests", 196, 10, "signed"],
    total:                 [28, "M0",  "Total Subsidy Authorized",                206, 10, "signed"],
    ownerName:             [29, "M",   "Owner Name",                              216, 45, "alphanumeric"],
    signedName:            [30, "M",   "Owner Signed Name",                       261, 45, "alphanumeric"],
    signedTitle:           [31, "",    "Owner Signed Title",                      306, 20, "alphanumeric"],
    signedDate:            [32, "M",   "Owner Signed Date",                       326,  8, "date"],
    signedPhone:           [33, "",    "Owner Signed Phone Number",               334, 16, "alphanumeric"],
    approvedRegular:       [34, "MOC", "CA Approved Regular Payment",             350, 10, "signed"],
    approvedAdjusted:      [35, "MOC", "CA Approved Adjusted Payment",            360, 10, "signed"],
    approvedUnpaidRent:    [36, "MOC", "CA Approved Unpaid Rent",                 370, 10, "numeric"],
    approvedDamages:       [37, "MOC", "CA Approved Tenant Damages",              380, 10, "numeric"],
    approvedRentUp:        [38, "MOC", "CA Approved Rent-Up Vacancy",             390, 10, "numeric"],
    approvedVacancies:     [39, "MOC", "CA Approved Regular Vacancy",             400, 10, "numeric"],
    approvedDebtService:   [40, "MOC", "CA Approved Debt Service",                410, 10, "numeric"],
    approvedMiscellaneous: [41, "MOC", "CA Approved Miscellaneous Requests",      420, 10, "signed"],
    approvedTotal:         [42, "MOC", "Total Voucher Amount Approved by a CA",   430, 10, "signed"],
    toMortgage:            [43, "MOC", "Amount Applied to Mortgage",              440, 10, "numeric"],
    toDebts:               [44, "MOC", "Amount Applied to Debts",                 450, 10, "numeric"],
    toProject:             [45, "MOC", "Amount Paid to Project",                  460, 10, "numeric"],
    fromReserves:          [46, "MOC", "Amount Released from Reserves",           470, 10, "numeric"],
    approvedDate:          [47, "MOC", "Voucher Approved Date",                   480,  8, "date"],
    correction:            [48, "MOC", "Amount of Correction",                    488, 10, "signed"],
  }),
  claim: recordLayout("MAT30", "5", {
    indicator:    [ 1, "M",   "Section Indicator",   1,  1, "alphanumeric"],
    recordNumber: [ 2, "M",   "Record Number",       2,  5, "numeric"],
    type:         [ 3, "M",   "Claim Type Code",     7,  1, "alphanumeric", ["1", "2", "3", "4", "5"]],
    claimId:      [ 4, "M",   "Claim ID",            8, 14, "alphanumeric"],
    amount:       [ 5, "M",   "Claim Amount",       22, 10, "numeric"],
  }),
  request: recordLayout("MAT30", "6", {
    indicator:    [ 1, "M",   "Section Indicator",      1,  1, "alphanumeric"],
    recordNumber: [ 2, "M",   "Record Number",          2,  5, "numeric"],
    type:         [ 3, "M",   "Misc. Request Type",     7,  4, "alphanumeric", ["SERV", "DRUG", "FORQ", "OARQ", "INTA", "ADMN"]],
    amount:       [ 4, "M",   "Misc. Request Amount",  11, 10, "signed"],
    comment:      [ 5, "",    "Comment",               21, 78, "alphanumeric"],
  }),
  deletion: recordLayout("MAT31", "", {
    identifier:   [ 1, "M",   "Record Identifier",        1,  5, "alphanumeric"],
    release:      [ 2, "M",   "Release/Version Number",   6,  7, "alphanumeric"],
    recordNumber: [ 3, "M",   "Record Number",           13,  5, "numeric"],
    voucherId:    [ 4, "M",   "Voucher ID",              18, 10, "numeric"],
    voucherDate:  [ 5, "M",   "Voucher Date",            28,  8, "date"],
    ownerName:    [ 6, "M",   "Owner Name",              36, 45, "alphanumeric"],
    signedName:   [ 7, "M",   "Owner Signed Name",       81, 45, "alphanumeric"],
  }),
  trailer: recordLayout("VCHND", "", {
    identifier:   [ 1, "M",   "Record Identifier",        1,  5, "alphanumeric"],
    release:      [ 2, "M",   "Release/Version Number",   6,  7, "alphanumeric"],
    recordNumber: [ 3, "M",   "Record Number",           13,  5, "numeric"],
  }),
};

/** A release's layouts. The edits know fields by key, so another release is another table like this. */
export type Release = typeof RELEASE_202C;

export type Kind = keyof Release;

export type FieldKey<Of extends Kind> = keyof Release[Of]["fields"] & string;

export const USUAL_RELEASE = "2.0.2.C";

export const RELEASES: Readonly<Record<string, Release>> = { [USUAL_RELEASE]: RELEASE_202C };

/** The layouts to read a group by, even if only far enough to refuse its release. */
export function releaseOf(name: string): Release {
  return (Object.hasOwn(RELEASES, name) && RELEASES[name]) || RELEASE_202C;
}
