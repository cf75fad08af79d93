export const ROUTINES = ["twice-daily", "daily", "weekly", "month-end", "year-end"] as const;

export type Routine = (typeof ROUTINES)[number];

/** Every system finishes one step before any begins the next: vouchers are sent, then paid, then reconciled. */
export const STEPS = ["prepare", "update", "report"] as const;

export type Step = (typeof STEPS)[number];
