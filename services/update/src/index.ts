export type { AdmitCommand, AdmitResult } from "./admit-user.ts";
export { planChanges, type TableCommand, type TableResult } from "./change-table.ts";
export { updateService } from "./writer.ts";
