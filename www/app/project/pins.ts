// Relates a job's pins to the placements of a solution.

import type { Layout, Pin, Placement } from '../../../sdk/engine/types';

/** Eight digits, so that the last bits of a pin need not survive a change of units. */
const keyOf = ({ part, x, y, rotation, mirrored }: Placement) =>
  JSON.stringify([part, mirrored, ...[x, y, ((rotation % 360) + 360) % 360].map((value) => value.toPrecision(8))]);

/** The pin on each pinned placement. The pins of one sheet go to the first layout with them all and a spare copy. */
export function matchPins(pins: Pin[], layouts: Layout[]): Map<Placement, Pin> {
  const matches = new Map<Placement, Pin>();
  if (pins.length === 0) return matches;
  const sheets = new Map<string, Pin[]>();
  for (const pin of pins) {
    const key = `${pin.sheet} ${pin.stock}`;
    if (!sheets.get(key)?.push(pin)) sheets.set(key, [pin]);
  }
  const candidates = layouts.map(({ stock, repeat, placements }) => ({
    stock,
    copiesLeft: repeat,
    placements: new Map(placements.map((placement) => [keyOf(placement), placement])),
  }));
  // Sheets with more pins have fewer choices, so they choose first.
  for (const sheet of [...sheets.values()].sort((one, other) => other.length - one.length)) {
    const match = candidates.find(
      ({ stock, copiesLeft, placements }) =>
        copiesLeft > 0 && sheet.every((pin) => pin.stock === stock && placements.has(keyOf(pin))),
    );
    if (!match) continue;
    match.copiesLeft--;
    for (const pin of sheet) {
      const placement = match.placements.get(keyOf(pin));
      if (placement) matches.set(placement, pin);
    }
  }
  return matches;
}

/** The pins with one added on `placement`, or taken off it. */
export function withPinToggled(pins: Pin[], layouts: Layout[], layout: Layout, placement: Placement): Pin[] {
  const matches = matchPins(pins, layouts);
  if (matches.has(placement)) return pins.filter((pin) => pin !== matches.get(placement));
  const neighbour = layout.placements.map((other) => matches.get(other)).find(Boolean);
  let sheet = neighbour?.sheet ?? 0;
  if (!neighbour) {
    const taken = new Set(pins.filter((pin) => pin.stock === layout.stock).map((pin) => pin.sheet));
    while (taken.has(sheet)) sheet++;
  }
  return [...pins, { stock: layout.stock, sheet, ...placement }];
}
