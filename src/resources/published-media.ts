import type { ConvertedResource, PublishedMediaEntry } from '../formats/media.js';
import { imageSizeOf } from '../formats/resource-kind.js';
import { choiceHint } from '../system/suggest.js';
import type { PackContext } from './pack-checks.js';

const TABLE_MAGIC = 'TLUT';
/** The table's columns, and the longest side that each allows. */
const ICON_SIDES = [
  ['tiny', 25],
  ['small', 50],
  ['large', 80],
] as const;
const ROW_SIZE = 4 * ICON_SIDES.length;
const MAX_PUBLISHED_ID = 0xffff;

type Icons = NonNullable<PublishedMediaEntry['timeline']>;
type Fail = (field: keyof PublishedMediaEntry, reason: string, hint: string) => void;

/** What published media can refer to. */
export interface Publishable {
  ids: ReadonlyMap<string, number>;
  resources: readonly ConvertedResource[];
  packageMedia: readonly PublishedMediaEntry[];
}

function iconsOf(item: PublishedMediaEntry, packageMedia: readonly PublishedMediaEntry[], fail: Fail): Icons {
  const { glance, timeline, alias } = item;
  const tiny = timeline?.tiny ?? glance;
  if (glance !== undefined && glance !== tiny) {
    fail('glance', `Its glance is ${glance} but its tiny timeline icon is ${tiny}.`, 'Use one resource for both.');
  }
  if (tiny !== undefined) return { ...timeline, tiny };
  const original = packageMedia.find(({ name }) => name === alias);
  if (original) return iconsOf(original, [], fail);
  if (alias === undefined) {
    fail('name', 'It has no icon.', 'Give it "glance", or "timeline" with "tiny".');
  } else {
    const names = packageMedia.map(({ name }) => name);
    const hint = names.length > 0 ? choiceHint(alias, names) : 'Install the package that has it.';
    fail('alias', `No package publishes ${alias}.`, hint);
  }
  return {};
}

function tableRow(item: PublishedMediaEntry, { ids, resources, packageMedia }: Publishable, fail: Fail): Buffer {
  const icons = iconsOf(item, packageMedia, fail);
  const row = Buffer.alloc(ROW_SIZE);
  for (const [column, [size, side]] of ICON_SIDES.entries()) {
    const name = icons[size];
    if (name === undefined) continue;
    const field = name === item.glance ? 'glance' : 'timeline';
    if (!ids.has(name)) fail(field, `There is no resource ${name}.`, choiceHint(name, [...ids.keys()]));
    row.writeUInt32LE(ids.get(name) ?? 0, 4 * column);
    const icon = resources.find((resource) => resource.name === name || resource.aliases.includes(name));
    const found = icon && imageSizeOf(icon.data);
    // Like the official SDK, this lets a narrow icon be tall: such apps exist, and the watch crops it.
    if (found && (found.width > side || (found.width === side && found.height > side))) {
      const reason = `${name} is ${found.width}x${found.height}, over the ${side}x${side} of a ${size} icon.`;
      fail(field, reason, 'Make the image smaller.');
    } else if (icon && !found) fail(field, `${name} is not an image.`, 'Name a bitmap or a vector image.');
  }
  return row;
}

/** The resource through which the watch finds a published id's icons: a row of resource ids for each id from 0. */
export function lookupTable(publishable: Publishable, { declarations, on, findings }: PackContext): Buffer {
  const rows = new Map<number, Buffer>();
  const names = new Set<string>();
  for (const [index, item] of declarations.publishedMedia.entries()) {
    const fail: Fail = (field, reason, hint) => {
      const locate = () => declarations.locate(['publishedMedia', index, field]);
      findings.error({ message: `Published media ${item.name}: ${reason}`, hint, locate, on });
    };
    const { id, name } = item;
    if (!/^\w+$/.test(name) || names.has(name)) {
      fail(
        'name',
        'Its name is taken, or is not one that C accepts.',
        'Use a new name of letters, digits and underscores.',
      );
    }
    names.add(name);
    const row = tableRow(item, publishable, fail);
    if (id === undefined || !Number.isInteger(id) || id < 0 || id > MAX_PUBLISHED_ID) {
      fail('id', `It needs an "id" of at most ${MAX_PUBLISHED_ID}.`, 'Number the items from 1, and keep the numbers.');
    } else if (rows.has(id)) fail('id', `The id ${id} is already taken.`, 'Give each item its own id.');
    else rows.set(id, row);
  }
  const table = Buffer.alloc(TABLE_MAGIC.length + ROW_SIZE * (Math.max(0, ...rows.keys()) + 1));
  table.write(TABLE_MAGIC);
  for (const [id, row] of rows) row.copy(table, TABLE_MAGIC.length + ROW_SIZE * id);
  return table;
}

/** The text of layouts.json, through which the phone turns an icon's address into its published id. */
export function layoutsJson(publishedIds: ReadonlyMap<string, number>): string {
  const resources = Object.fromEntries([...publishedIds].map(([name, id]) => [`app://images/${name}`, id]));
  return JSON.stringify({ resources }, null, 8);
}
