export * from "./csv.ts";
export * from "./formats.ts";
export * from "./groups.ts";
export * from "./html.ts";
export { REPORT_STYLES } from "./html-styles.ts";
export * from "./model.ts";
export * from "./text.ts";
