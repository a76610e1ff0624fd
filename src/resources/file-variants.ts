import { basename, dirname, extname, join, relative, resolve, sep } from 'node:path';
import type { Warn } from '../errors.js';
import { PLATFORMS, type Platform } from '../platforms.js';
import { choiceHint, nearest } from '../system/suggest.js';
import { FieldError } from './findings.js';
import type { SourceFiles } from './source-files.js';

const KNOWN_TAGS = [...new Set(PLATFORMS.flatMap((platform) => platform.resourceTags))];

interface Variant {
  name: string;
  tags: string[];
}

/** A path as a manifest writes it. */
export function manifestPath(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

function untagged(name: string): string {
  return basename(name, extname(name)).replace(/~.*/, '') + extname(name);
}

/** Finds the file that `name.png` means on each platform, among `name~tag~tag.png` and itself. */
export class FileVariants {
  private readonly byFolder = new Map<string, Map<string, Variant[]>>();

  constructor(
    private readonly folder: string,
    private readonly sources: SourceFiles,
  ) {}

  /** The variant that has the most tags, all of them the platform's. */
  choose(file: string, platform: Platform, warn: Warn): string {
    const plain = resolve(this.folder, file.replaceAll('\\', '/'));
    const variants = this.variantsIn(dirname(plain)).get(basename(plain).normalize()) ?? [];
    for (const variant of variants) warnOfUnknownTags(variant, warn);
    const fitting = variants.filter(({ tags }) => tags.every((tag) => platform.resourceTags.includes(tag)));
    const most = Math.max(...fitting.map(({ tags }) => tags.length));
    const [best, ...tied] = fitting.filter(({ tags }) => tags.length === most).map(({ name }) => name);
    if (tied.length > 0) {
      const hint = 'Give the one that should win a further tag, or remove the other.';
      throw new FieldError('file', `The choice of file is ambiguous: ${[best, ...tied].join(' and ')} both fit.`, hint);
    }
    if (best) return join(dirname(plain), best);
    if (this.sources.exists(plain)) return plain;
    if (variants.length === 0) throw new FieldError('file', 'The file does not exist.', this.missingFileHint(plain));
    throw new FieldError(
      'file',
      `None of its tagged files fits: ${variants.map(({ name }) => name).join(', ')}.`,
      `Add ${basename(plain)} for the other watches, or leave them out with "targetPlatforms".`,
    );
  }

  private variantsIn(folder: string): Map<string, Variant[]> {
    const known = this.byFolder.get(folder);
    if (known) return known;
    const variants = new Map<string, Variant[]>();
    for (const name of this.sources.list(folder)) {
      // macOS may store an accent as a character of its own.
      const key = untagged(name).normalize();
      const tags = [...new Set(basename(name, extname(name)).split('~').slice(1))];
      variants.set(key, [...(variants.get(key) ?? []), { name, tags }]);
    }
    this.byFolder.set(folder, variants);
    return variants;
  }

  /** The existing path that is closest to `path`, mending one part at a time. */
  private nearMiss(path: string): string | undefined {
    if (this.sources.exists(path)) return path;
    const parent = dirname(path) === path ? undefined : this.nearMiss(dirname(path));
    const name = parent && nearest(basename(path), this.sources.list(parent).map(untagged));
    return parent && name && join(parent, name);
  }

  private inOtherFolder(name: string): string | undefined {
    const folders = [this.folder, ...this.sources.list(this.folder).map((child) => join(this.folder, child))];
    const namesake = (folder: string) =>
      [...this.variantsIn(folder).keys()].find((other) => other.toLowerCase() === name.toLowerCase());
    const holder = folders.find(namesake);
    return holder && join(holder, namesake(holder) as string);
  }

  private missingFileHint(path: string): string {
    const found = this.nearMiss(path) ?? this.inOtherFolder(basename(path));
    const folder = basename(this.folder);
    if (!found)
      return `Paths start from the ${folder} folder, so put it at ${folder}/${manifestPath(this.folder, path)}.`;
    const note = found.toLowerCase() === path.toLowerCase() ? ' Letter case matters.' : '';
    return `Did you mean "${manifestPath(this.folder, found)}"?${note}`;
  }
}

function warnOfUnknownTags({ name, tags }: Variant, warn: Warn): void {
  const unknown = tags.find((tag) => !KNOWN_TAGS.includes(tag));
  // Editors name their backups name~.png.
  if (!unknown) return;
  warn({ message: `${name} is never used: no watch has the tag "${unknown}".`, hint: choiceHint(unknown, KNOWN_TAGS) });
}
