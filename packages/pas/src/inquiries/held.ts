import { countHeld, listHeld } from "../payments/reports/held.ts";

export { countHeld, listHeld };

export type HeldLine = Awaited<ReturnType<typeof listHeld>>[number];
