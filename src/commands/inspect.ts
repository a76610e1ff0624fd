import { join } from 'node:path';
import { PebbleError } from '../errors.js';
import { toRgbaImage } from '../formats/image.js';
import { type AppBuild, type Pbw, readPbw } from '../formats/pbw.js';
import { writePng } from '../formats/png.js';
import type { ResourceKind } from '../formats/resource-kind.js';
import type { PlatformName } from '../platforms.js';
import { type BundleReport, bundleReport, type ResourceReport, resourcesOf } from '../resources/bundle-report.js';
import { picturesOf, type VectorPainter } from '../resources/pictures.js';
import { writeAtomically } from '../system/files.js';
import { printBundleReport } from '../ui/bundle-report.js';
import { displayPath, printable, printJson, printNote, printWarning } from '../ui/output.js';

const ANIMATIONS: readonly ResourceKind[] = ['apng', 'pdc-sequence'];

interface Flags {
  json?: boolean;
  extract?: string;
  platform?: PlatformName;
}

function chosenBuilds({ builds, label }: Pbw, platform: PlatformName | undefined): AppBuild[] {
  const chosen = builds.filter((build) => platform === undefined || build.platform === platform);
  if (chosen.length > 0) return chosen;
  throw new PebbleError(`${label} has no build for ${platform}.`, {
    hint: `It has: ${builds.map((build) => build.platform).join(', ')}.`,
  });
}

/** The files to look at for one resource, by the ending of their names. What has no picture comes as it is. */
function* filesFor(data: Buffer, { id, kind }: ResourceReport, paint: VectorPainter): Generator<[string, Buffer]> {
  let count = 0;
  try {
    for (const picture of picturesOf(data, paint)) {
      const frame = `-${String(++count).padStart(3, '0')}`;
      yield [`${ANIMATIONS.includes(kind) ? frame : ''}.png`, writePng(toRgbaImage(picture))];
    }
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    printWarning({ message: `Resource ${id} cannot be drawn, so it is written as it is. ${error.message}` });
  }
  if (count === 0) yield ['.bin', data];
}

async function extract(builds: readonly AppBuild[], report: BundleReport, folder: string): Promise<void> {
  const { paintPdcImage } = await import('../simulator/pdc-picture.js');
  let written = 0;
  for (const [index, build] of builds.entries()) {
    const contents = resourcesOf(build);
    for (const resource of report.platforms[index]?.resources ?? []) {
      const stem = [String(resource.id).padStart(3, '0'), resource.name].filter(Boolean).join('-');
      for (const [ending, bytes] of filesFor(contents[resource.id - 1] as Buffer, resource, paintPdcImage)) {
        writeAtomically(join(folder, build.platform, stem + ending), bytes);
        written++;
      }
    }
  }
  printNote(
    written > 0 ? `Wrote ${written} files in ${printable(displayPath(folder))}` : 'It has no resources to extract.',
  );
}

export async function inspect(path: string, flags: Flags): Promise<void> {
  const pbw = readPbw(path);
  const builds = chosenBuilds(pbw, flags.platform);
  const report = bundleReport(pbw, builds);
  if (flags.json) printJson(report);
  else printBundleReport(report);
  if (flags.extract !== undefined) await extract(builds, report, flags.extract);
}
