import { addToGroup, type Cents, type NonEmpty } from "@fundline/shared";
import type { Code, Finding } from "../../cards/findings.ts";
import { type BalanceName, type Balances, LEVELS, namesIn } from "./balances.ts";
import type { Check, Control } from "./contract.ts";
import { above } from "./records.ts";
import { NOTHING, shortfall } from "./rule.ts";

interface Trigger {
  readonly control: Control;
  readonly code: Code;
  readonly allow: readonly BalanceName[];
  readonly used: readonly BalanceName[];
}

function room({ allow, used }: Trigger, balances: Balances): Cents {
  let total = 0n;
  for (const name of allow) total += balances[name] ?? 0n;
  for (const name of used) total -= balances[name] ?? 0n;
  return total;
}

/**
 * The one rule of funds control: a transaction may not lower the room that is left and leave it
 * below zero. So a record that an override has overdrawn can still be mended.
 */
export function enforcing(controls: readonly Control[]): Check {
  const onFall = new Map<string, NonEmpty<Trigger>>();
  const onRise = new Map<string, NonEmpty<Trigger>>();
  for (const control of controls) {
    const sides = {
      control,
      allow: Object.keys(control.allow),
      used: Object.keys(control.used ?? {}),
    } as Omit<Trigger, "code">;
    for (const [triggers, codes] of [
      [onFall, control.allow],
      [onRise, control.used ?? {}],
    ] as const) {
      for (const [name, code] of Object.entries(codes)) {
        if (code) addToGroup(triggers, name, { ...sides, code });
      }
    }
  }

  return (t, { record, movement }) => {
    let findings: readonly Finding[] = NOTHING;
    for (const name of namesIn(movement)) {
      const change = movement[name] ?? 0n;
      if (change === 0n) continue;
      for (const trigger of (change < 0n ? onFall : onRise).get(name) ?? NOTHING) {
        const { control, code } = trigger;
        const at = above(record, control.level);
        if (LEVELS[at.depth] !== control.level || control.when?.(t, at, movement) === false)
          continue;
        const requested = -room(trigger, movement);
        if (requested <= 0n) continue;
        const available = room(trigger, at.balances);
        if (requested > available && !findings.some((earlier) => earlier.code === code)) {
          findings = [...findings, shortfall(code, requested, available)];
        }
      }
    }
    return findings;
  };
}
