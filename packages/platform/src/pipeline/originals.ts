import { hasUnseenParts, isAboutTotals, openInput, UnreadableInput } from "@fundline/shared";
import type { AuditEvent } from "../audit.ts";
import { type Queryable, select } from "../database.ts";
import type { Exposure, System } from "../system.ts";
import { storedBytes } from "./stored-bytes.ts";

/** An input file, as it came. */
export interface Original {
  readonly submissionId: number;
  readonly fileId: number;
  readonly name: string;
  readonly bytes: number;
  readonly sha256: string;
  /** Its own or, if it was refused whole, the one that it seemed to be for. */
  readonly system: string | null;
  readonly wasRead: boolean;
  readonly unread: readonly string[];
  /** The user who proved that they sent it. */
  readonly sentBy: string | null;
}

export async function findOriginal(db: Queryable, id: number): Promise<Original | undefined> {
  const [original] = await select<Original>(
    db,
    `select s.id as "submissionId", f.id as "fileId", f.name, size::float as bytes, sha256, unread,
            coalesce(system, meant_for) as system, state in ('ready', 'done') as "wasRead",
            case when by_user then submitted_by end as "sentBy"
     from pipeline.submission s join pipeline.file f on f.id = s.file_id where s.id = $1`,
    [id],
  );
  return original;
}

/** Reads a file again, for what it holds that a reader at an office is not shown. */
export async function exposuresOf(
  db: Queryable,
  systems: readonly System[],
  original: Original,
  office: string | undefined,
): Promise<Set<Exposure>> {
  const { fileId, wasRead, unread } = original;
  const bytes = storedBytes(db, "file", fileId);
  const system = systems.find(({ name }) => name === original.system);
  const found = new Set<Exposure>(wasRead && unread.every(isAboutTotals) ? [] : ["unread"]);
  try {
    const input = await openInput(bytes);
    if (input.kind === "workbook" && (await hasUnseenParts(bytes))) found.add("unread");
    const chunks = await system?.split(input);
    if (!chunks || !system?.exposures) return found.add("unread");
    for await (const { body } of chunks) {
      for (const exposure of await system.exposures(body, office, db)) found.add(exposure);
      if (found.has("accounts")) break;
    }
  } catch (error) {
    if (!(error instanceof UnreadableInput)) throw error;
    found.add("unread");
  }
  return found;
}

export const downloadOf = ({ submissionId, name, sha256 }: Original, user: string): AuditEvent => ({
  user,
  action: "file-downloaded",
  subject: name,
  details: `file ${submissionId}; SHA-256 ${sha256}`,
  submissionId,
});
