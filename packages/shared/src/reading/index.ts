export { readAmount } from "./amount.ts";
export { type Bytes, bytesOf } from "./bytes.ts";
export { readCode } from "./code.ts";
export { readDate } from "./date.ts";
export { type Input, type Line, openInput, type Row, type Sheet, type SheetSpec } from "./input.ts";
export { LIMITS } from "./limits.ts";
export type { Reading } from "./reading.ts";
export { UnreadableInput } from "./unreadable-input.ts";
