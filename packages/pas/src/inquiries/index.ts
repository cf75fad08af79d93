// What a person at a screen asks of PAS. All of it only reads; changes go to the writer.

export * from "./closing.ts";
export * from "./entry.ts";
export * from "./evidence.ts";
export * from "./forms.ts";
export * from "./funds.ts";
export * from "./held.ts";
export * from "./payments.ts";
export * from "./projects.ts";
export * from "./recycle.ts";
export * from "./schedules.ts";
export { CARD_KEY } from "../cards/layouts.ts";
export { officeTitle, recipient } from "../registers/reports/registers.ts";
export { HEADQUARTERS, type Office } from "../tables/offices.ts";
export { symbolOf, type Tables } from "../tables/tables.ts";
export { currentTables as readTables } from "./tables.ts";
