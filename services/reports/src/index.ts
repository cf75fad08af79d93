export { reportsService } from "./tasks.ts";
