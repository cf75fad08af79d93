import { cents, digits, type Layout, monthDayYear, text } from "@fundline/shared";
import type { FieldName } from "./fields.ts";

export type CardLayout = Layout<FieldName>;

export const CARD_WIDTH = 80;

export const GROUP_CONTROL = "310";

export const BATCH_HEADER = "000";

/** The first eight columns of every card. */
export const CARD_KEY = { batch: text(1, 3), tac: text(4, 6), modifier: text(7, 8) };

export const HEADER_LAYOUT: CardLayout = {
  count: digits(9, 14),
  amount: cents(15, 29),
  amount_2: cents(30, 44),
};

const ADDRESS_KEY: CardLayout = {
  program: text(9, 11),
  project: text(12, 26),
  address_code: text(27),
  line_code: text(28),
};

/** Appendix 23 fixes only where each line ends. */
export const ADDRESS_LINES = {
  A: {
    ...ADDRESS_KEY,
    region: text(29, 30),
    area: text(31, 32),
    name: text(33, 62),
    locality: text(63, 66),
    state: text(67, 68),
    zip: text(69, 73),
  },
  B: { ...ADDRESS_KEY, address: text(29, 58), city: text(59, 78) },
  C: {
    ...ADDRESS_KEY,
    routing: text(29, 37),
    bank_account: text(38, 54),
    account_type: text(55),
    county: text(56, 58),
    smsa: text(60, 63),
  },
  D: { ...ADDRESS_KEY, address_2: text(29, 63), district: text(64, 65), percent: text(66, 68) },
  E: { ...ADDRESS_KEY, officer: text(29, 50), officer_title: text(51, 68) },
} satisfies Record<string, CardLayout>;

export type LineCode = keyof typeof ADDRESS_LINES;

const PROJECT_KEY: CardLayout = {
  program: text(9, 11),
  year: text(12),
  allotment: text(13),
  region: text(14, 15),
  area: text(16, 17),
  document: text(18, 22),
  project: text(23, 37),
};

/** The numbered formats are the handbook's, with some columns reconstructed. The named ones are ours. */
const LAYOUTS = {
  "2": {
    program: text(9, 11),
    category_a: text(12, 13),
    category_b: text(14),
    year: text(15),
    allotment: text(16),
    region: text(17, 18),
    area: text(19, 20),
    document: text(21, 25),
    amount: cents(26, 38),
    date: monthDayYear(39, 44),
    amount_2: cents(45, 57),
    amount_3: cents(58, 70),
    to_program: text(71, 73),
    to_year: text(74),
    state: text(75, 76),
  },
  "7": {
    ...PROJECT_KEY,
    category_a: text(38, 39),
    category_b: text(40),
    amount: cents(41, 53),
    date: monthDayYear(54, 59),
    federal: text(60),
    amount_2: cents(61, 73),
    schedule: text(74, 79),
  },
  "8": {
    program: text(9, 11),
    year: text(12),
    allotment: text(13),
    region: text(14, 15),
    area: text(16, 17),
    project: text(18, 32),
    document: text(33, 37),
    date: monthDayYear(38, 43),
    category_a: text(44, 45),
    category_b: text(46),
    amount: cents(47, 59),
    amount_2: cents(60, 72),
    schedule: text(74, 79),
  },
  "14": {
    program: text(9, 11),
    year: text(12),
    region: text(13, 14),
    area: text(15, 16),
    document: text(17, 21),
    project: text(22, 36),
    category_a: text(37, 38),
    category_b: text(39),
    amount: cents(40, 52),
    date: monthDayYear(53, 58),
    letter_of_credit: text(59, 67),
    schedule: text(74, 79),
  },
  "41": {
    program: text(9, 11),
    allotment: text(12),
    year: text(13),
    as_of: monthDayYear(14, 19),
    distribution: text(20),
    region: text(21, 22),
    area: text(23, 24),
    project: text(25, 39),
    report: text(40, 42),
  },
  project: {
    ...PROJECT_KEY,
    category_a: text(38, 39),
    category_b: text(40),
    units: digits(41, 46),
    project_name: text(47, 72),
    federal: text(73),
    date: monthDayYear(74, 79),
  },
  charge: {
    ...PROJECT_KEY,
    amount: cents(38, 50),
    date: monthDayYear(51, 56),
    to_program: text(57, 59),
    to_year: text(60),
    to_project: text(61, 75),
  },
  group: {
    program: text(9, 11),
    project: text(23, 37),
    count: digits(38, 40),
    amount: cents(41, 53),
    date: monthDayYear(54, 59),
  },
  ledger: {
    program: text(9, 11),
    year: text(12),
    region: text(13, 14),
    document: text(15, 19),
    date: monthDayYear(20, 25),
    account: text(26, 31),
    debit_credit: text(32),
    amount: cents(33, 45),
    account_2: text(46, 51),
    debit_credit_2: text(52),
    amount_2: cents(53, 65),
  },
  schedule: {
    schedule: text(9, 14),
    count: digits(15, 20),
    amount: cents(21, 33),
    date: monthDayYear(34, 39),
    certified: monthDayYear(40, 45),
    reported: monthDayYear(46, 51),
  },
  system: {},
  correction: {
    target_batch: text(9, 11),
    target_line: digits(12, 19),
    field: text(20, 35),
    value: text(36, 80),
  },
  address: ADDRESS_KEY,
} satisfies Record<string, CardLayout>;

export type Format = keyof typeof LAYOUTS;

export const CARD_LAYOUTS: Readonly<Record<Format, CardLayout>> = LAYOUTS;

export function layoutOf(format: Format, card: string): CardLayout {
  if (format !== "address") return CARD_LAYOUTS[format];
  const lineCode = card.charAt(27).toUpperCase();
  return lineCode in ADDRESS_LINES ? ADDRESS_LINES[lineCode as LineCode] : ADDRESS_KEY;
}
