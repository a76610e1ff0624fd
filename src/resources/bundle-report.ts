import { APP_FLAGS, readAppBinary } from '../formats/app-binary.js';
import type { MediaEntry } from '../formats/media.js';
import type { AppBuild, Pbw } from '../formats/pbw.js';
import { resourceKindOf } from '../formats/resource-kind.js';
import { readResourcePack } from '../formats/resource-pack.js';
import { type PlatformName, platformNamed } from '../platforms.js';
import { isRecord } from '../system/json.js';
import { describeResource, type ResourceFacts } from './describe.js';
import { isForPlatform, LOOKUP_TABLE_NAME, slotsOf } from './ids.js';

/** Fields may be added without raising it. */
const REPORT_VERSION = 1;

export interface ResourceReport extends ResourceFacts {
  id: number;
  /** From appinfo.json, which does not list the resources of packages. */
  name?: string;
}

/** Sizes are in bytes. */
export interface PlatformReport {
  platform: PlatformName;
  sdkVersion: string;
  binarySize: number;
  ramFootprint: number;
  worker?: { binarySize: number; ramFootprint: number };
  resourcesSize: number;
  /** 0 when there is none. */
  menuIconId: number;
  publishedMedia: unknown;
  resources: ResourceReport[];
}

export interface BundleReport {
  reportVersion: number;
  name: string;
  company: string;
  version: string;
  uuid: string;
  watchface: boolean;
  hidden: boolean;
  rocky: boolean;
  builtAt: string;
  size: number;
  jsSize: number;
  capabilities: string[];
  messageKeys: Record<string, number>;
  platforms: PlatformReport[];
}

function listOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

/** Anyone may have written the bundle, and these names go into file names. */
function declaredNames({ appInfo }: Pbw, platform: PlatformName): (string | undefined)[] {
  const media = listOf(isRecord(appInfo.resources) && appInfo.resources.media).filter(isRecord);
  const entries = media.map(({ type, name, targetPlatforms }): MediaEntry => {
    const targets = Array.isArray(targetPlatforms) ? targetPlatforms : undefined;
    return {
      type: typeof type === 'string' ? type : '',
      name: typeof name === 'string' ? name : '',
      file: '',
      targetPlatforms: targets,
    };
  });
  const slots = entries.filter((entry) => isForPlatform(entry, platformNamed(platform))).flatMap(slotsOf);
  return slots.map(({ name }) => (/^\w{1,100}$/.test(name) ? name : undefined));
}

export function resourcesOf({ resources }: AppBuild): Buffer[] {
  return resources ? readResourcePack(resources) : [];
}

function resourceReports(pbw: Pbw, build: AppBuild): ResourceReport[] {
  const resources = resourcesOf(build);
  const declared = declaredNames(pbw, build.platform);
  const hasTable = resources[0] !== undefined && resourceKindOf(resources[0]) === 'lookup-table';
  // A Rocky.js app's script comes before its media.
  const firstDeclared = build.header.flags & APP_FLAGS.rocky ? resources.length - declared.length : Number(hasTable);
  return resources.map((data, index) => ({
    id: index + 1,
    name: hasTable && index === 0 ? LOOKUP_TABLE_NAME : declared[index - firstDeclared],
    ...describeResource(data),
  }));
}

function platformReport(pbw: Pbw, build: AppBuild): PlatformReport {
  const { platform, header, binary, worker, resources, layouts } = build;
  return {
    platform,
    sdkVersion: `${header.sdkVersion.major}.${header.sdkVersion.minor}`,
    binarySize: binary.length,
    ramFootprint: header.virtualSize,
    worker: worker && { binarySize: worker.length, ramFootprint: readAppBinary(worker).header.virtualSize },
    resourcesSize: resources?.length ?? 0,
    menuIconId: header.iconResourceId,
    publishedMedia: layouts?.resources,
    resources: resourceReports(pbw, build),
  };
}

/** What a bundle holds. `builds` are those of its platforms to go into. */
export function bundleReport(pbw: Pbw, builds: readonly AppBuild[]): BundleReport {
  const { header } = pbw.builds[0] as AppBuild;
  const { versionLabel, capabilities } = pbw.appInfo;
  return {
    reportVersion: REPORT_VERSION,
    name: header.name,
    company: header.company,
    version: typeof versionLabel === 'string' ? versionLabel : `${header.appVersion.major}.${header.appVersion.minor}`,
    uuid: header.uuid,
    watchface: (header.flags & APP_FLAGS.watchface) !== 0,
    hidden: (header.flags & APP_FLAGS.hidden) !== 0,
    rocky: (header.flags & APP_FLAGS.rocky) !== 0,
    builtAt: new Date(1000 * header.timestamp).toISOString(),
    size: pbw.bytes.length,
    jsSize: Buffer.byteLength(pbw.js ?? ''),
    capabilities: listOf(capabilities).filter((capability) => typeof capability === 'string'),
    messageKeys: pbw.messageKeys,
    platforms: builds.map((build) => platformReport(pbw, build)),
  };
}
