import type { InitializeHook, LoadHook } from "node:module";
import type { Cut } from "./removals.ts";

// Node calls these as it loads each module. The built files are never changed.

let cuts: readonly Cut[] = [];

export const initialize: InitializeHook<readonly Cut[]> = (given) => void (cuts = given);

export const load: LoadHook = async (url, context, next) => {
  const loaded = await next(url, context);
  if (!/\/packages\/(pas|platform|tracs)\/dist\//.test(url)) return loaded;
  const source = cuts.reduce((text, [from, to]) => text.replace(from, to), String(loaded.source));
  return { ...loaded, source };
};
