/**
 * One spelling for a document number, however it is padded or punctuated: `V-001`, `V 1` and `V1`
 * agree. A separator between two digits still parts them, so `1-23` is not `12-3`. The function
 * `pas.document_key` gives the same in SQL.
 */
export function documentKey(document: string): string {
  if (document !== last.document) last = { document, key: spell(document) };
  return last.key;
}

/** One transaction asks for its key several times. */
let last = { document: "", key: "" };

/** The key by which a project's entries and payments on a document are listed. */
export function projectDocument(project: string, document: string): string {
  if (project !== lastListed.project || document !== lastListed.document)
    lastListed = { project, document, key: `${project}|${documentKey(document)}` };
  return lastListed.key;
}

let lastListed = { project: "", document: "", key: "|" };

function spell(document: string): string {
  if (!/[0 ./-]/.test(document)) return document;
  const joined = !/[ ./-]/.test(document)
    ? document
    : document.replace(/(?<=\d)[ ./-]+(?=\d)/g, "_").replace(/[ ./-]/g, "");
  return joined.replace(/^0+(?=[A-Z\d])|(?<=\D)0+(?=\d)/g, "");
}

/** A spreadsheet drops leading zeros, so the journal is indexed without them. */
export function unpadded(document: string): string {
  return document.startsWith("0") ? document.replace(/^0+/, "") : document;
}

/** `00A01` and `000A1` have one key, but are zero-filled to one width, and so are two numbers of a series. */
export function areSerials(a: string, b: string): boolean {
  return (
    a !== b && a.length === b.length && /^[\dA-Z]+$/.test(a + b) && (a[0] === "0" || b[0] === "0")
  );
}
