// Overlays fields on a part or a stock type, so that those which the page does not know are carried along.

/** A field of `changes` that is `undefined` leaves the item's own as it is, or absent. */
export const withFields = <Item extends object>(item: Item, changes: Partial<Item>): Item => ({
  ...item,
  ...Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined)),
});
