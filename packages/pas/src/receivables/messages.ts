import { fatal, warning } from "@fundline/shared";

export const RECEIVABLE_MESSAGES = {
  "248": fatal(
    "Adjustment Exceeds Amount Billed",
    "More would be reversed than has been billed.",
    "Lower the amount.",
  ),
  "249": fatal(
    "Adjustment Exceeds Outstanding Amount",
    "Part of what would be reversed has already been collected.",
    "Lower the amount, or first reverse the collection (411R).",
  ),
  "250": fatal(
    "Collections Exceed Amount Billed",
    "More would be collected than is owed.",
    "Lower the amount, or first raise the receivable (403).",
  ),
  "251": fatal(
    "Adjustment Exceeds Amount Collected",
    "More would be reversed than has been collected.",
    "Lower the amount.",
  ),
  "252": warning(
    "Final Payment Less Than Amount Billed",
    "Part of the receivable is still owed after its final collection.",
    "Collect the rest, or write it down (403R).",
  ),
  "263/receivable": fatal(
    "Exceeds Previously Recorded Account Receivable for This Project",
    "The receivable would be written down by more than is owed.",
    "Lower the amount.",
    "The name is cut short, and does not say what exceeds the receivable.",
  ),
  "266": fatal(
    "Account Receivable Previously Recorded for This Project",
    "A project has one receivable at a time.",
    "Delete it, and raise the open receivable (403) instead.",
  ),
  "267": fatal(
    "No Account Receivable Recorded for This Project",
    "Nothing is owed on the project.",
    "Check the project number, or first record the bill (401).",
  ),
  "269": fatal(
    "Effective Date of Receivable Invalid",
    "The bill or collection is dated before its fund's first fiscal year.",
    "Correct the date or the fund.",
    "The name does not say what is invalid. What it refuses cannot be sound: a fund pays nothing before its first year, so nothing can be owed back to it then.",
  ),
  "270": fatal(
    "Effective Date Does Not Match Previously Recorded Receivable for This Project",
    "An adjustment carries the date of the bill that it adjusts, so that the receivable keeps its age.",
    "Change the date to the bill's.",
  ),
  "273": fatal(
    "Receivable Exceeds Disbursement Amount on Project",
    "The grantee would owe more than the project has paid.",
    "Lower the amount, or first write the receivable down (403R).",
  ),
};
