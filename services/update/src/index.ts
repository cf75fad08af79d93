export { planChanges, type TableCommand, type TableResult } from "./change-table.ts";
export { updateService } from "./writer.ts";
