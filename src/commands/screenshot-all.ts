import { join } from 'node:path';
import { Studio } from '../emulator/studio.js';
import { parseWatchTime, type WatchTime } from '../emulator/time-input.js';
import { ProblemList } from '../errors.js';
import { type AppBuild, type Pbw, readPbw } from '../formats/pbw.js';
import { platformNamed } from '../platforms.js';
import { findProjectRoot } from '../project/root.js';
import { LOG_LEVELS } from '../protocol/logs.js';
import type { LogEntry } from '../services/logs.js';
import { type PictureOptions, screenshotToPng } from '../services/screenshot-png.js';
import { writeAtomically } from '../system/files.js';
import { LogPrinter } from '../ui/log-printer.js';
import { print } from '../ui/output.js';
import { sourcesOfBundle } from './app-sources.js';
import { ensureBuilt } from './ensure-built.js';
import { fileStamp, type ScreenshotFlags } from './screenshot.js';

const USUAL_TIME = '2026-03-14 10:09:30';
/** Time for an app's opening animation, then for it to draw after its clock is put back. */
const [START_UP_MS, REDRAW_MS] = [3000, 900];
const [GIF_SECONDS, GIF_SECONDS_BEFORE_MINUTE, GIF_FPS] = [7, 3, 30];

async function takeStill(studio: Studio, at: WatchTime, options: PictureOptions): Promise<Buffer> {
  await studio.wait(START_UP_MS);
  await studio.setTime(at);
  await studio.wait(REDRAW_MS);
  return screenshotToPng(studio.screen(), options);
}

/** The film spans the next change of minute, which is when most watchfaces move. */
async function takeFilm(studio: Studio, at: WatchTime, options: PictureOptions, fps = GIF_FPS): Promise<Buffer> {
  await studio.wait(START_UP_MS);
  await studio.setTime({ ...at, time: at.time - (at.time % 60) + 60 - GIF_SECONDS_BEFORE_MINUTE });
  const frames = [];
  while (frames.length < GIF_SECONDS * fps) {
    await studio.wait(1000 / fps);
    frames.push(studio.screen());
  }
  return (await import('../services/screenshot-gif.js')).screenshotsToGif(frames, fps, options);
}

/** The picture files of one platform by their endings, or undefined if the app did not stay on the screen. */
async function photograph(
  pbw: Pbw,
  build: AppBuild,
  at: WatchTime,
  flags: ScreenshotFlags,
): Promise<Map<string, Buffer> | undefined> {
  const printer = new LogPrinter({ sources: sourcesOfBundle(pbw, build) });
  const showErrors = (entry: LogEntry): void => {
    if (entry.source === 'watch' && (flags.verbose || entry.level === LOG_LEVELS.error)) printer.print(entry);
  };
  const options = { round: platformNamed(build.platform).round, correction: flags.correction, scale: flags.scale };
  const studio = await Studio.open(pbw, build, at, showErrors);
  try {
    const pictures = new Map<string, Buffer>();
    if (flags.allPlatforms) pictures.set('png', await takeStill(studio, at, options));
    if (flags.gifAllPlatforms) pictures.set('gif', await takeFilm(studio, at, options, flags.gifFps));
    return studio.appIsRunning ? pictures : undefined;
  } finally {
    await studio.close();
  }
}

/** Without `folder` the files are named as the official tool names them. With it, their names never change. */
export async function screenshotAllPlatforms(folder: string | undefined, flags: ScreenshotFlags): Promise<void> {
  const at = parseWatchTime(flags.at ?? USUAL_TIME);
  const pbw = readPbw(await ensureBuilt(findProjectRoot(), { verbose: flags.verbose }));
  const suffix = folder ? '' : `_${String(pbw.appInfo.versionLabel).replace(/[^\w.-]/g, '_')}_${fileStamp()}`;
  const failed: string[] = [];
  for (const build of pbw.builds) {
    const pictures = await photograph(pbw, build, at, flags);
    if (!pictures) failed.push(build.platform);
    for (const [ending, bytes] of pictures ?? []) {
      const path = join(folder ?? 'screenshots', `${build.platform}${suffix}.${ending}`);
      writeAtomically(path, bytes);
      print(`Saved screenshot to ${path}`);
    }
  }
  if (failed.length === 0) return;
  throw new ProblemList(
    failed.map((platform) => ({
      message: `The app did not stay on the screen of ${platform}.`,
      hint: `See why with \`pebble install --emulator ${platform} --logs\`.`,
    })),
  );
}
