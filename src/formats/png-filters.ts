/** Packed pixels, row after row. */
export interface Rows {
  data: Uint8Array;
  rowSize: number;
  height: number;
}

type Predictor = (left: number, above: number, corner: number) => number;

function paeth(left: number, above: number, corner: number): number {
  const fromLeft = Math.abs(above - corner);
  const fromAbove = Math.abs(left - corner);
  const fromCorner = Math.abs(left + above - 2 * corner);
  if (fromLeft <= fromAbove && fromLeft <= fromCorner) return left;
  return fromAbove <= fromCorner ? above : corner;
}

/** PNG's filter types 1 to 4. */
const PREDICTORS: readonly Predictor[] = [
  (left) => left,
  (_, above) => above,
  (left, above) => (left + above) >> 1,
  paeth,
];

/** The rows as PNG compresses them, each after a byte that says "not filtered". */
export function unfilteredRows({ data, rowSize, height }: Rows): Buffer {
  const stream = Buffer.alloc((rowSize + 1) * height);
  for (let y = 0; y < height; y++) stream.set(data.subarray(y * rowSize, (y + 1) * rowSize), y * (rowSize + 1) + 1);
  return stream;
}

function filteredRows({ data, rowSize, height }: Rows, type: number, predict: Predictor): Buffer {
  const stream = Buffer.alloc((rowSize + 1) * height);
  for (let y = 0, from = 0, to = 0; y < height; y++) {
    stream[to++] = type;
    for (let x = 0, left = 0, corner = 0; x < rowSize; x++, from++) {
      const above = y > 0 ? (data[from - rowSize] as number) : 0;
      stream[to++] = (data[from] as number) - predict(left, above, corner);
      left = data[from] as number;
      corner = above;
    }
  }
  return stream;
}

/** How far a filtered row's bytes are from zero: PNG's usual guess at how well it will compress. */
function roughness(row: Uint8Array): number {
  return row.subarray(1).reduce((sum, byte) => sum + Math.min(byte, 256 - byte), 0);
}

/** The first of the items with the lowest cost. */
export function cheapest<Item>(items: readonly Item[], costOf: (item: Item) => number): Item {
  const costs = items.map(costOf);
  return items[costs.indexOf(Math.min(...costs))] as Item;
}

/** Ways to filter pixels of at most 8 bits: each filter throughout, then the likeliest for each row. */
export function filterCandidates(rows: Rows): Buffer[] {
  const uniform = [unfilteredRows(rows), ...PREDICTORS.map((predict, index) => filteredRows(rows, index + 1, predict))];
  const length = rows.rowSize + 1;
  const mixed = Array.from({ length: rows.height }, (_, y) => {
    const choices = uniform.map((stream) => stream.subarray(y * length, (y + 1) * length));
    return cheapest(choices, roughness);
  });
  return [...uniform, Buffer.concat(mixed)];
}
