import { fatal, warning } from "@fundline/shared";

/** A name and address is never kept for correction (PAS 7-3d). */
const resend = (mend: string) => `${mend}, and send it again in a new batch.`;

const NAMES_NOTHING =
  "Check what it names (`fundline recycle list` shows what waits), and try again; in a file, under a new batch number.";

const blankColumns = (columns: string, line: string) =>
  fatal(
    `Columns ${columns} Must Be Blank`,
    `There is text past the end of address line ${line}.`,
    resend("Shorten or realign the card"),
  );

const OUR_LINE = "The address card's layout is ours, and so is which fields are on this line.";

export const ADDRESS_MESSAGES = {
  "PAYEE-WAITS": warning(
    "Change Waits for a Second Person",
    "Under the two-person control, a change to where a payee's money goes takes effect only when it is approved. The payee's payments wait meanwhile.",
    "Have an approver decide it; `fundline approvals list` shows it.",
  ),
  "110": fatal(
    "Primary Address A Record Missing",
    "Every other line, and any secondary address, needs the primary address's line A.",
    resend("Put line A ahead of it"),
  ),
  "111": fatal(
    "Primary Address B Record Missing",
    "Lines C to E, and any secondary address, need the primary address's line B.",
    resend("Put line B ahead of it"),
  ),
  "112": fatal(
    "Invalid Delete Transaction",
    "What it names is not there, or cannot be deleted.",
    NAMES_NOTHING,
    "The name does not say what is invalid.",
  ),
  "114": fatal(
    "Program Code Invalid",
    "The program is blank, malformed or not in the programs table.",
    resend("Correct the program"),
  ),
  "116": fatal(
    "Address Code Invalid",
    "The address code is neither P (primary) nor S (secondary).",
    resend("Correct the address code"),
  ),
  "117": fatal(
    "Line Code Invalid",
    "The line code is not one of A to E.",
    resend("Correct the line code"),
  ),
  "118": fatal(
    "Region Number and Area Number Invalid",
    "A primary address needs a region and area from the areas table, and a secondary one takes none.",
    resend("Correct the region and area"),
  ),
  "120": fatal(
    "City Code Invalid",
    "The city is blank or unprintable, or the locality code is not four digits.",
    resend("Correct the city"),
    "The name fixes only the four-digit code. Here that is optional and the city is written out, so a bad city gets this number too.",
  ),
  "121": fatal(
    "State Code Invalid",
    "The state is blank or not in the states table.",
    resend("Correct the state"),
  ),
  "122": fatal(
    "Zip Code Invalid",
    "The ZIP code is not five or nine digits.",
    resend("Correct the ZIP code"),
  ),
  "123": blankColumns("74-80", "A"),
  "124": fatal(
    "Address Line Number B Invalid",
    "The street address is blank, too long or unprintable.",
    resend("Correct the address"),
    OUR_LINE,
  ),
  "125": blankColumns("79-80", "B"),
  "126": blankColumns("64-80", "C"),
  "127": fatal(
    "Address Line Number D Invalid",
    "The second address line, the district or the percent is wrong.",
    resend("Correct the field"),
    OUR_LINE,
  ),
  "128": fatal(
    "Address Line Number C Invalid",
    "The routing number or the account type is wrong.",
    resend("Check the field with the payee's bank"),
    OUR_LINE,
  ),
  "129": fatal(
    "Name of Responsible Officer Invalid",
    "The officer's name is too long or unprintable.",
    resend("Correct the name"),
  ),
  "130": blankColumns("69-80", "D or E"),
  "131": fatal(
    "Project Name Invalid",
    "The name is blank, too long or unprintable.",
    resend("Correct the name"),
    "Appendix 23 lets a project's name be blank, and so do we. But an address's name is its payee's, and Treasury pays nobody without one.",
  ),
  "132": fatal(
    "Bank Account Number Invalid",
    "The account number is malformed, or is on a secondary address.",
    resend("Correct the account number"),
  ),
  "133": fatal(
    "Duplicate Name and Address Record",
    "The project already has this address, or this line of it.",
    resend("Make it a change (702)"),
  ),
  "134": fatal(
    "Address Line Number C Invalid",
    "The county or metropolitan area is malformed, or differs from the locality file's.",
    resend("Correct the field"),
    OUR_LINE,
  ),
  "135": fatal(
    "Transaction Code Modifier Invalid",
    "A name and address transaction takes no modifier.",
    resend("Blank the modifier"),
  ),
  "136": fatal(
    "Name and Address Record Missing",
    "There is no such address to change or delete.",
    resend("Check the program and project, or make it an add (701)"),
  ),
  "137": fatal(
    "Title of Responsible Officer Invalid",
    "The title is unprintable, or has no officer's name with it.",
    resend("Give the officer's name or blank the title"),
  ),
  "138": fatal(
    "Invalid Change Transaction",
    "The change names nothing that can be changed, or gives no usable value.",
    NAMES_NOTHING,
    "The name does not say what is invalid.",
  ),
  "139": fatal(
    "Invalid Delete, Group Record Present",
    "The primary address cannot go while there is a secondary one.",
    resend("Put a delete of the secondary address ahead of it"),
    "We take the group record to be the secondary address.",
  ),
  "272": fatal(
    "City Record on HUD Locality File Missing",
    "The locality code is not in the localities table.",
    resend("Correct the code or load the locality"),
  ),
  "277": fatal(
    "State Code/City Code Combo Not on HUD Locality File",
    "The localities table has this code, but not in this state.",
    resend("Correct the state or the locality code"),
  ),
};
