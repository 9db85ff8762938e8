/**
 * Removes the first occurrence of `item`, which must be in the list. This is several times faster
 * than `splice` on a short list, because it does not allocate an array of the removed items.
 */
export function removeFrom<Item>(list: Item[], item: Item): void {
  let index = 0;
  while (index < list.length && list[index] !== item) index++;
  if (index === list.length) throw new Error("The item to remove is not in the list");
  for (; index < list.length - 1; index++) list[index] = list[index + 1] as Item;
  list.pop();
}
