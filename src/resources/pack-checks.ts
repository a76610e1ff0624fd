import type { ResourceDeclarations } from '../formats/media.js';
import { imageSizeOf } from '../formats/resource-kind.js';
import { MAX_RESOURCES } from '../formats/resource-pack.js';
import type { Platform } from '../platforms.js';
import type { BuiltResource } from './convert-media.js';
import type { Finding, Findings } from './findings.js';
import { isForPlatform, mediaSlots, type ResourceNames } from './ids.js';

const MENU_ICON_SIDE = 25;
const LARGEST_SHOWN = 3;

/** One platform's pack under examination. */
export interface PackContext {
  declarations: ResourceDeclarations;
  platform: Platform;
  on: Finding['on'];
  findings: Findings;
}

/** Every name must make a C identifier, and only one resource may have it. */
export function checkNames(
  others: readonly ResourceNames[],
  { declarations, platform, on, findings }: PackContext,
): void {
  const owners = new Map<string, string>();
  for (const name of others.flatMap((other) => [other.name, ...other.aliases])) {
    if (owners.has(name)) {
      const message = `Two packages have a resource named ${name}.`;
      findings.error({ message, hint: 'Drop one of them.', locate: () => declarations.locate([]), on });
    }
    owners.set(name, 'a package or the build itself');
  }
  for (const { entry, index, ...slot } of mediaSlots(declarations, platform)) {
    for (const name of [slot.name, ...slot.aliases]) {
      const fail = (reason: string, hint: string) => {
        const locate = () => declarations.locate(['media', index, name === slot.name ? 'name' : 'aliases']);
        findings.error({ message: `Resource ${entry.name} (${entry.file}): ${reason}`, hint, locate, on });
      };
      if (!/^\w+$/.test(name)) {
        fail(`RESOURCE_ID_${name} is not a name that C accepts.`, 'Use only letters, digits and underscores.');
      } else if (owners.has(name)) {
        const hint = 'Rename one, or give the two different "targetPlatforms".';
        fail(`The name ${name} is a duplicate: it is already used for ${owners.get(name)}.`, hint);
      } else owners.set(name, entry.file);
    }
  }
}

export function checkMenuIcon(
  icon: BuiltResource | undefined,
  { declarations, platform, on, findings }: PackContext,
): void {
  const marked = declarations.media.filter((entry) => entry.menuIcon && isForPlatform(entry, platform));
  if (marked.length > 1) {
    findings.error({
      message: `Only one resource can be the menu icon, not ${marked.map(({ name, file }) => `${name} (${file})`).join(' and ')}.`,
      hint: 'Remove "menuIcon" from the others.',
      locate: () =>
        declarations.locate(['media', declarations.media.findLastIndex((entry) => entry.menuIcon), 'menuIcon']),
      on,
    });
  }
  const size = icon && imageSizeOf(icon.data);
  if (!icon?.origin || !size || Math.max(size.width, size.height) <= MENU_ICON_SIDE) return;
  const { entry, file, index } = icon.origin;
  findings.warning({
    message: `Resource ${entry.name} (${file}): The menu icon is ${size.width}x${size.height}, over the launcher's ${MENU_ICON_SIDE}x${MENU_ICON_SIDE}.`,
    hint: 'The watch may cut it or show its default icon. Make the image smaller.',
    locate: () => declarations.locate(['media', index, 'file']),
    on,
  });
}

/** Whether a pack has room for this many resources. */
export function checkCount(count: number, { declarations, on, findings }: PackContext): boolean {
  if (count <= MAX_RESOURCES) return true;
  findings.error({
    message: `The app has ${count} resources, and a watch takes ${MAX_RESOURCES}.`,
    hint: 'Join small images into one, and cut it up with gbitmap_create_as_sub_bitmap().',
    locate: () => declarations.locate(['media']),
    on,
  });
  return false;
}

export function checkPackSize(
  size: number,
  resources: readonly BuiltResource[],
  { declarations, platform: { limits }, on, findings }: PackContext,
): void {
  const over = (limit: number, whose: string): Finding => {
    const largest = resources.toSorted((a, b) => b.data.length - a.data.length).slice(0, LARGEST_SHOWN);
    return {
      message: `The resources take ${size} bytes, ${size - limit} over ${whose} limit of ${limit / 1024} KB.`,
      hint: `Shrink or drop the largest: ${largest.map(({ name, data }) => `${name} (${data.length} bytes)`).join(', ')}.`,
      locate: () => declarations.locate(['media']),
      on,
    };
  };
  if (size > limits.resources) findings.error(over(limits.resources, "the watch's"));
  else if (size > limits.appStoreResources) findings.warning(over(limits.appStoreResources, "the app store's"));
}
