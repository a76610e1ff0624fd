import { APP_FLAGS, type AppHeader, PLATFORM_FLAG_SHIFT, writeAppBinary } from '../formats/app-binary.js';
import { stm32Crc } from '../formats/crc.js';
import { resourcePackCrc } from '../formats/resource-pack.js';
import type { Project } from '../project/project.js';
import type { PlatformResources } from '../resources/convert-all.js';
import type { LinkedProgram } from './c/programs.js';

const MANIFEST_VERSION = 2;
const PACK_NAME = 'app_resources.pbpack';
const LAYOUTS_NAME = 'layouts.json';

export interface PlatformParts {
  app: LinkedProgram;
  worker?: LinkedProgram;
  resources: PlatformResources;
  hasJs: boolean;
  /** Unix seconds. */
  timestamp: number;
}

function headerFlags(project: Project, { app, worker, hasJs }: PlatformParts): number {
  const { watchface, hidden, shownOnCommunication, kind } = project;
  const set = { watchface, hidden, shownOnCommunication, hasJs, hasWorker: !!worker, rocky: kind === 'rocky' };
  const names = Object.keys(set) as (keyof typeof set)[];
  return names.reduce(
    (flags, name) => flags | (set[name] ? APP_FLAGS[name] : 0),
    app.platform.headerId << PLATFORM_FLAG_SHIFT,
  );
}

function finishBinary(project: Project, parts: PlatformParts, { program, kind, sdkVersion }: LinkedProgram) {
  const { image, relocations, entryPoint, jumpTableOffset, virtualSize } = program;
  const header: AppHeader = {
    sdkVersion,
    appVersion: project.version,
    name: project.displayName,
    company: project.company,
    uuid: project.uuid ?? '',
    iconResourceId: parts.resources.menuIconId,
    flags: headerFlags(project, parts),
    resourceCrc: kind === 'app' ? resourcePackCrc(parts.resources.pack) : 0,
    timestamp: parts.timestamp,
    entryPoint,
    jumpTableOffset,
    virtualSize,
  };
  return { name: `pebble-${kind}.bin`, data: writeAppBinary({ header, image, relocations }), header };
}

/** The files of one platform's folder in the bundle, by name. */
export function platformFiles(project: Project, parts: PlatformParts): Map<string, Buffer> {
  const { timestamp, resources } = parts;
  const files = new Map<string, Buffer>();
  const add = (name: string, data: Buffer) => {
    files.set(name, data);
    return { name, timestamp, size: data.length, crc: stm32Crc(data) };
  };
  const addBinary = (program: LinkedProgram) => {
    const { name, data, header } = finishBinary(project, parts, program);
    return { ...add(name, data), sdk_version: header.sdkVersion };
  };
  const manifest = {
    manifestVersion: MANIFEST_VERSION,
    generatedAt: timestamp,
    generatedBy: '',
    debug: {},
    application: addBinary(parts.app),
    worker: parts.worker && addBinary(parts.worker),
    resources: add(PACK_NAME, resources.pack),
    app_layouts: resources.layouts && add(LAYOUTS_NAME, Buffer.from(resources.layouts)).name,
    type: parts.worker ? 'worker' : 'application',
  };
  return files.set('manifest.json', Buffer.from(JSON.stringify(manifest)));
}
