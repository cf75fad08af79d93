import type { LaidOut } from "@fundline/shared";
import type { View } from "./view.ts";

// A set has a dozen reports, in a copy for each region and in each format. What they have in common
// is worked out once.

/** Reads once for all of a view's reports. */
export function oncePerView<T>(read: (view: View) => Promise<T>): (view: View) => Promise<T> {
  const results = new WeakMap<View, Promise<T>>();
  return (view) => {
    const result = results.get(view) ?? read(view);
    results.set(view, result);
    return result;
  };
}

/** Bounds the text that a set keeps, at about 400,000 lines. */
const MOST_LAID_OUT = 50_000_000;

function keepingText(): (name: string) => LaidOut {
  const texts = new Map<string, string>();
  let room = MOST_LAID_OUT;
  return (name) => ({
    get: (key) => texts.get(`${name} ${key}`),
    set(key, text) {
      if ((room -= text.length) > 0) texts.set(`${name} ${key}`, text);
    },
  });
}

let tablesMade = 0;

/** The view for a set of reports. It needs a transaction that may make temporary tables. */
export async function sharedView(view: View): Promise<View> {
  const tables = new Map<string, string>();
  async function shared(subquery: string, use?: "by region"): Promise<string> {
    let table = tables.get(subquery);
    if (!table) {
      table = `shared_${++tablesMade}`;
      await view.tx.query(`create temporary table ${table} on commit drop as ${subquery}`);
      if (use) await view.tx.query(`create index on ${table} (region)`);
      tables.set(subquery, table);
    }
    return table;
  }
  return {
    ...view,
    shared,
    laidOut: keepingText(),
    balances: await shared(view.balances, "by region"),
  };
}
