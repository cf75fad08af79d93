import { createHash } from "node:crypto";

export type Dice = ReturnType<typeof diceFor>;

/** The same seed and purpose always give the same throws. */
export function diceFor(seed: number, purpose: string) {
  let thrown = 0;
  const below = (limit: number) =>
    createHash("sha256").update(`${seed} ${purpose} ${thrown++}`).digest().readUInt32BE() % limit;
  return {
    below,
    oneIn: (odds: number) => below(odds) === 0,
    pick<T>(choices: readonly T[]): T {
      const choice = choices[below(choices.length)];
      if (choice === undefined) throw new Error("there is nothing to choose from");
      return choice;
    },
  };
}
