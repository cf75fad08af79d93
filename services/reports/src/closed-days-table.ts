import { prose, readDate, type TableDefinition } from "@fundline/shared";
import { z } from "zod";

const dayIn = (cell: string) => readDate(cell, new Date().toISOString().slice(0, 10)).value;

/** The holiday library knows the holidays of 5 U.S.C. 6103, and no closing that is declared by order. */
export const CLOSED_DAYS: TableDefinition = {
  name: "closed-days",
  title: "Days on which the agency is closed, besides weekends and federal holidays",
  key: ["date"],
  dates: ["date"],
  columns: [
    {
      name: "date",
      about: "No routine is scheduled on it, and it is not counted as a business day",
      schema: z
        .string()
        .refine(dayIn, "a date such as 2025-12-24")
        .transform((cell) => dayIn(cell) ?? cell),
    },
    {
      name: "reason",
      about: "Such as the order that closed it",
      optional: true,
      schema: prose(120),
    },
  ],
};
