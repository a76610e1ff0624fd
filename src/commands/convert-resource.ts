import { statSync } from 'node:fs';
import { extname } from 'node:path';
import { UsageError } from '../errors.js';
import { type PlatformName, platformNamed } from '../platforms.js';
import { convertFile, type FileOptions, typeOfSource } from '../resources/convert-file.js';
import { describeResource } from '../resources/describe.js';
import { writeAtomically } from '../system/files.js';
import { displayPath, printable, printSuccess, printWarning } from '../ui/output.js';
import { factsLine } from '../ui/resource-facts.js';

const FLAGS_BY_TYPE: Record<string, readonly (keyof FileOptions)[]> = {
  pdc: ['frameDuration', 'playCount'],
  apng: ['playCount'],
  bitmap: ['memoryFormat'],
  font: ['pixelHeight', 'characterRegex'],
};
/** A file that ends like this is someone's artwork, and no conversion makes one. */
const SOURCE_ENDING = /\.(svg|gif|ttf|otf|bdf)$/i;

type Flags = FileOptions & { platform: PlatformName };

function checkFlags(type: string, input: string, flags: Flags): void {
  const stray = Object.values(FLAGS_BY_TYPE)
    .flat()
    .find((flag) => flags[flag] !== undefined && !FLAGS_BY_TYPE[type]?.includes(flag));
  if (stray) {
    const spelling = stray.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`);
    throw new UsageError(`--${spelling} does not apply to ${input}.`, { hint: 'Leave it out.' });
  }
  if (type === 'font' && flags.pixelHeight === undefined) {
    throw new UsageError('A font needs a size.', { hint: 'Add --pixel-height, such as --pixel-height 24.' });
  }
}

function checkOutput(input: string, output: string): void {
  const [from, to] = [input, output].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  if (SOURCE_ENDING.test(output) || (from && from.ino === to?.ino && from.dev === to.dev)) {
    throw new UsageError(`Will not write to ${output}, which is the name of a source file.`, {
      hint: 'Give the source first, then a name that ends in .pdc, .apng, .pbi, .png or .pbf.',
    });
  }
}

export async function convertResource(input: string, output: string, flags: Flags): Promise<void> {
  const type = typeOfSource(input);
  checkFlags(type, input, flags);
  checkOutput(input, output);
  const storageFormat = extname(output).toLowerCase() === '.png' ? 'png' : 'pbi';
  const data = await convertFile(input, { ...flags, storageFormat }, platformNamed(flags.platform), printWarning);
  writeAtomically(output, data);
  printSuccess(`Wrote ${printable(displayPath(output))}: ${factsLine(describeResource(data))}, ${data.length} bytes`);
}
