/** One field of a MAT record, as the guide's tables give it. */
export interface MatField {
  readonly number: number;
  readonly name: string;
  readonly first: number;
  readonly last: number;
  readonly type: "alphanumeric" | "numeric" | "signed" | "date" | "time";
  /** `M0` is mandatory with zero a valid entry, `MOC` mandatory on a condition, and `F` a future field. */
  readonly note: "M" | "M0" | "MOC" | "F" | "";
  readonly values?: readonly string[];
}

type FieldRow = readonly [
  number: number,
  note: MatField["note"],
  name: string,
  start: number,
  length: number,
  type: MatField["type"],
  values?: readonly string[],
];

export interface RecordLayout<Key extends string = string> {
  /** As VCHER names it. */
  readonly recordType: string;
  readonly section: string;
  readonly length: number;
  readonly fields: Readonly<Record<Key, MatField>>;
}

export function recordLayout<Key extends string>(
  recordType: string,
  section: string,
  rows: Readonly<Record<Key, FieldRow>>,
): RecordLayout<Key> {
  const fields = Object.entries<FieldRow>(rows).map(
    ([key, [number, note, name, first, length, type, values]]) =>
      [key, { number, note, name, first, last: first + length - 1, type, values }] as const,
  );
  return {
    recordType,
    section,
    length: Math.max(...fields.map(([, { last }]) => last)),
    fields: Object.fromEntries(fields) as Record<Key, MatField>,
  };
}
