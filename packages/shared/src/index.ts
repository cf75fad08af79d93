export * from "./calendar.ts";
export * from "./message.ts";
export * from "./money.ts";
export * from "./outcome.ts";
export * from "./reading/index.ts";
export * from "./report/index.ts";
export * from "./user-error.ts";
