/** A rule that did not hold. A shorter script counts as the same fault only if it breaks the same `rule`. */
export class Breach extends Error {
  readonly rule: string;

  constructor(rule: string, particulars: string) {
    super(particulars);
    this.rule = rule;
  }
}
