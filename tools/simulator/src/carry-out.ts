import { readFileSync } from "node:fs";
import { counted } from "@fundline/shared";
import type { OpenDriver } from "./drivers/driver.ts";
import { startDriver } from "./drivers/drivers.ts";
import { type Life, live, shrinkLife } from "./life.ts";
import { readScript, scriptText } from "./script.ts";
import { type Plan, simulate } from "./simulate.ts";

export interface Orders extends Plan {
  readonly driver: string;
  readonly shrink: boolean;
  readonly replay?: string;
}

type Print = (text: string) => void;

/** Gives whether every rule held. What it prints of a breach is a script that `replay` takes. */
export async function carryOut(orders: Orders, print: Print): Promise<boolean> {
  const script = orders.replay && readScript(readFileSync(orders.replay, "utf8"));
  const { open, stop } = await startDriver(orders.driver);
  try {
    const life = script ? await live(open, () => script) : await search(open, orders, print);
    if (life?.breach) print(`${scriptText(life.steps)}${remark(life)}`);
    else if (life) print(`Every rule held for ${counted(life.steps.length, "step")}.`);
    return !life?.breach;
  } finally {
    await stop();
  }
}

function remark({ breach }: Life): string {
  return `BROKEN, ${breach?.rule}: ${breach?.message}`.replace(/^/gm, "# ");
}

async function search(open: OpenDriver, orders: Orders, print: Print): Promise<Life | undefined> {
  const minutes = orders.minutes ?? (orders.steps === undefined ? 1 : undefined);
  const { steps, lives, tally, broken } = await simulate(open, { ...orders, minutes });
  const extent = `${counted(steps, "step")} in ${counted(lives, "life", "lives")}`;
  if (!broken)
    return void print(
      [
        ...tally.lines(),
        `${orders.rulesOnly ? "None of the eight rules broke in" : "Every rule held for"} ${extent}.`,
      ].join("\n"),
    );
  print(`# After ${extent}, seed ${broken.seed} broke ${broken.breach?.rule}.`);
  return orders.shrink ? shrinkLife(open, broken) : broken;
}
