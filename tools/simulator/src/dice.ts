import { uniformInt } from "pure-rand/distribution/uniformInt";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

export type Dice = ReturnType<typeof seededDice>;

export function seededDice(seed: number) {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds begin with like throws.
  generator.jump();
  const below = (limit: number) => uniformInt(generator, 0, limit - 1);
  const any = <T>(choices: readonly T[]) =>
    choices.length === 0 ? undefined : choices[below(choices.length)];
  return {
    below,
    any,
    percent: (chance: number) => below(100) < chance,
    one: <T>(first: T, ...others: T[]): T => any([first, ...others]) as T,
    /** One of the last few, since slips follow closely on what they concern. */
    recent: <T>(choices: readonly T[]) => any(below(4) === 0 ? choices : choices.slice(-4)),
  };
}
