import { pasReference } from "@fundline/pas";
import { RELEASES } from "@fundline/tracs";
import { defineProgram } from "../program.ts";
import { SYSTEMS } from "../systems.ts";
import { caseFormsPage } from "./case-pages.ts";
import { commandsPage, settingsPage } from "./command-pages.ts";
import { matRecordsPage } from "./mat-pages.ts";
import { cardsPage, tacsPage } from "./pas-pages.ts";
import { exportsPage, messagesPage, reportsPage, tablesPage } from "./system-pages.ts";

export const REFERENCE_FOLDER = new URL("../../../../docs/reference/", import.meta.url);

/** Every page of the reference, by file name. */
export function referencePages(): Record<string, string> {
  const pas = pasReference();
  return {
    "commands.md": commandsPage(defineProgram()),
    "settings.md": settingsPage(),
    "messages.md": messagesPage(SYSTEMS, { pas: pas.withoutEffect }),
    "tables.md": tablesPage(SYSTEMS, { tacs: "pas-tacs.md" }),
    "exports.md": exportsPage(SYSTEMS),
    "reports.md": reportsPage(SYSTEMS),
    "pas-tacs.md": tacsPage(pas),
    "pas-cards.md": cardsPage(pas),
    "case-forms.md": caseFormsPage(),
    "mat-records.md": matRecordsPage(RELEASES),
  };
}
