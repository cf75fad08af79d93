import {
  BACK_TO_ALLOTMENT,
  DESCRIBED,
  PROJECT,
  PROJECT_ALONE,
  PROJECT_CARD,
  type StandardTac,
} from "../tables/standard-tacs.ts";

const AWARD = "fain listing starts ends object_class park defc funding_source";
const stage = {
  ...PROJECT_CARD,
  inRows: AWARD,
  suffixes: "R N NX F FX RF C D CB DB CF DF",
  handbook: "meaning",
} as const;
const RECOVERY = `recovery 487100/445000 ${BACK_TO_ALLOTMENT}`;

// prettier-ignore
export const PROJECT_TACS = [
  { ...PROJECT_CARD, tac: "101", title: "Prevalidation", rule: "prevalidate", handbook: "meaning", inRows: AWARD },
  { ...stage, tac: "126", title: "Reservation", rule: "reserve", postings: `commitment 461000/470000; obligation 461000/480100; ${RECOVERY}` },
  { ...stage, tac: "153", title: "Obligation", rule: "obligate", postings: `obligation 470000/480100; ${RECOVERY}` },
  { ...stage, tac: "176", title: "Contract", rule: "contract", words: { award: "N", increase: "F", reduce: "C", cancel: "CF" } },
  { ...PROJECT_CARD, tac: "178", title: "Upward adjustment of an expired fund", rule: "adjust-upward", required: `${PROJECT} document`, optional: "year", sender: "headquarters", postings: "465000/488100", words: { "adjust upward": "" } },
  { ...PROJECT_CARD, tac: "180", title: "Project holdback", rule: "hold-back", optional: "year document" },
  { format: "project", tac: "190", title: "Project name, categories and metro code", rule: "describe", required: PROJECT_ALONE, optional: DESCRIBED, handbook: "number", inRows: AWARD, words: { describe: "" } },
  { format: "project", tac: "195", title: "Housing units", rule: "count-units", suffixes: "R", required: `${PROJECT_ALONE} units`, optional: "year document" },
] as const satisfies readonly StandardTac[];
