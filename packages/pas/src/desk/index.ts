// What a person at a screen asks of PAS. All of it only reads; changes go to the writer.

export * from "./entry.ts";
export * from "./funds.ts";
export * from "./held.ts";
export * from "./projects.ts";
export * from "./recycle.ts";
export { CARD_KEY } from "../input/cards.ts";
export { recipient, officeTitle } from "../reports/registers.ts";
export { readTables } from "../store/tables.ts";
export { HEADQUARTERS, type Office } from "../tables/offices.ts";
export type { Tables } from "../tables/tables.ts";
