type Table = (number | undefined)[];

const NEIGHBOURS_TRIED = 9;

function place(table: Table, color: number): void {
  const mask = table.length - 1;
  for (let start = color & mask, rest = color >> 5; ; start = (5 * start + 1 + rest) & mask, rest >>= 5) {
    const last = start + NEIGHBOURS_TRIED <= mask ? start + NEIGHBOURS_TRIED : start;
    const free = table.indexOf(undefined, start);
    if (free >= 0 && free <= last) {
      table[free] = color;
      return;
    }
  }
}

function hashOrder(colors: readonly number[], slots: number): number[] {
  const table: Table = new Array(slots).fill(undefined);
  for (const color of colors) place(table, color);
  return table.filter((color) => color !== undefined);
}

/**
 * The official converter's order for a PBI's palette of up to 16 colours, given in order of first appearance.
 * Apps that recolour a bitmap by palette index rely on it. It is that of a Python set: a hash table of 8 slots,
 * which moves to one of 32 on getting its fifth member.
 */
export function officialPaletteOrder(colors: readonly number[]): number[] {
  const small = hashOrder(colors.slice(0, 5), 8);
  return colors.length < 5 ? small : hashOrder([...small, ...colors.slice(5)], 32);
}
