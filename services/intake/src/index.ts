export { watchInbox } from "./inbox.ts";
export { recognise } from "./recognise.ts";
export { intakeService } from "./split.ts";
