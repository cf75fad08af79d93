export type NonEmpty<Item> = [Item, ...Item[]];

export function addToGroup<Key, Item>(
  groups: Map<Key, NonEmpty<Item>>,
  key: Key,
  item: Item,
): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Key, Item>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, NonEmpty<Item>> {
  const groups = new Map<Key, NonEmpty<Item>>();
  for (const item of items) addToGroup(groups, keyOf(item), item);
  return groups;
}
