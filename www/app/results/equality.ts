// Compares plain data. A library's deep equality would not allow for the rounding of a change of units.

const RELATIVE_TOLERANCE = 1e-12;

/** A field that is `undefined` counts as absent. Fields named in `ignored` are not compared, at any depth. */
export function isEqual(one: unknown, other: unknown, ignored: readonly string[] = []): boolean {
  if (one === other) return true;
  if (typeof one === 'number' && typeof other === 'number')
    return Math.abs(one - other) <= RELATIVE_TOLERANCE * Math.abs(one);
  if (Array.isArray(one) && Array.isArray(other))
    return one.length === other.length && one.every((item, index) => isEqual(item, other[index], ignored));
  if (!one || !other || typeof one !== 'object' || typeof other !== 'object') return false;
  return Object.keys({ ...one, ...other }).every(
    (key) => ignored.includes(key) || isEqual(Reflect.get(one, key), Reflect.get(other, key), ignored),
  );
}
