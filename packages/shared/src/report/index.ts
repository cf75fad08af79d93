export * from "./csv.ts";
export * from "./formats.ts";
export * from "./groups.ts";
export * from "./model.ts";
export * from "./text.ts";
