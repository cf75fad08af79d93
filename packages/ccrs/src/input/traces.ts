const FORM = String.raw`(?:930\.(?:1[AB]|[234])|948)`;
const ACTION = "(?:[ACD]|add|change|delete)";
const FILE_NUMBER = String.raw`(?:\d\d?-(?:\d\d|TQ)-\d\d?-\d{1,4}-\d|\d{10,11})\b`;
const HEADING = "file[ _-]?number";

/** Between two cells, whether they are still one line or already a row's values in JSON. */
const NEXT = String.raw`(?:\W|\\t){1,12}(?:\w+":")?`;

/** What shows that text holds cases. A remark that mentions one is no sure sign. */
export const TRACES = {
  sure: new RegExp(
    [
      `${FORM}${NEXT}${ACTION}${NEXT}${FILE_NUMBER}`,
      `form${NEXT}action${NEXT}${HEADING}`,
      String.raw`${HEADING}\S{1,200}complainant`,
      String.raw`complainant\S{1,200}${HEADING}`,
    ].join("|"),
    "i",
  ),
  slight: new RegExp(
    String.raw`${HEADING}|complainant|respondent|\b930\.(?:1[AB]|[234])\b|\d-(?:\d\d|TQ)-\d\d-\d{4}-\d`,
    "i",
  ),
};
