// Documents are mostly numbered in rising order. So one lookup that finds nothing also says how far
// it is to the project's next stored document, and those that fall between need no lookup.

/** The keys between two others, in the order of their bytes. */
interface Vacancy {
  after: string;
  /** Null where nothing is stored beyond. */
  readonly before: string | null;
}

/** By project number: a run of document keys on which nothing is stored. */
export type Vacancies = Map<string, Vacancy>;

function holds(vacancy: Vacancy | undefined, key: string): vacancy is Vacancy {
  return (
    vacancy !== undefined &&
    vacancy.after < key &&
    (vacancy.before === null || key < vacancy.before)
  );
}

export function isVacant(vacancies: Vacancies, project: string, key: string): boolean {
  return holds(vacancies.get(project), key);
}

/** Must be told of every key that is about to be stored. One that is taken back only costs a lookup. */
export function occupy(vacancies: Vacancies, project: string, key: string): void {
  const vacancy = vacancies.get(project);
  if (holds(vacancy, key)) vacancy.after = key;
}
