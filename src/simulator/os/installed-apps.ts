import { EventEmitter } from 'node:events';
import { PebbleError } from '../../errors.js';
import { PLATFORM_FLAG_SHIFT, readAppBinary } from '../../formats/app-binary.js';
import { readResourcePack, resourcePackCrc } from '../../formats/resource-pack.js';
import { PLATFORMS, type Platform, platformNamed } from '../../platforms.js';
import { jumpTable } from '../../sdk/jump-table.js';
import type { Device } from '../device/device.js';
import type { Program } from '../runtime/app.js';
import type { FirmwareFunction } from '../runtime/execution.js';

const RECORD = 'apps';
/** The app's binary is stored last, since having it means having the rest. */
const PARTS = ['resources', 'worker', 'app'] as const;

export type AppPart = (typeof PARTS)[number];

/** An `expires` of 0 is never. */
export interface GlanceSlice {
  subtitle: string;
  expires: number;
}

export interface ListedApp {
  uuid: string;
  /** The watch's own number for the app, which transfers name. */
  id: number;
  name: string;
  /** As in the app's header. */
  flags: number;
  glance?: { created: number; slices: GlanceSlice[] };
}

interface Shelf {
  apps: ListedApp[];
  lastId: number;
  watchface?: string;
  worker?: string;
}

/** The apps that the watch lists, and the binaries that it holds for them. */
export class InstalledApps extends EventEmitter<{ changed: [] }> {
  private readonly shelf: Shelf;

  constructor(private readonly device: Device) {
    super();
    this.shelf = device.flash.record<Shelf>(RECORD, { apps: [], lastId: 0 });
  }

  get all(): readonly ListedApp[] {
    return this.shelf.apps;
  }

  find(uuid: string | undefined): ListedApp | undefined {
    return this.shelf.apps.find((app) => app.uuid === uuid);
  }

  /** The app that fills this role when the watch starts. */
  chosen(role: 'watchface' | 'worker'): string | undefined {
    return this.find(this.shelf[role])?.uuid;
  }

  choose(role: 'watchface' | 'worker', uuid: string | undefined): void {
    this.shelf[role] = uuid;
    this.save();
  }

  /** Lists an app. Listing it again drops its binaries and keeps its stored data. */
  list(uuid: string, name: string, flags: number): ListedApp {
    const id = this.find(uuid)?.id ?? ++this.shelf.lastId;
    this.remove(uuid);
    const app = { uuid, id, name, flags };
    this.shelf.apps.push(app);
    this.save();
    return app;
  }

  remove(uuid: string): void {
    this.store(uuid, new Map());
    this.shelf.apps = this.shelf.apps.filter((app) => app.uuid !== uuid);
    this.save();
  }

  setGlance(uuid: string, glance: ListedApp['glance']): void {
    Object.assign(this.find(uuid) ?? {}, { glance });
    this.save();
  }

  store(uuid: string, parts: ReadonlyMap<AppPart, Buffer | undefined>): void {
    for (const part of PARTS) this.device.flash.writeFile(`${uuid}.${part}`, parts.get(part));
  }

  holds(uuid: string, part: AppPart): boolean {
    return this.read(uuid, part) !== undefined;
  }

  /** Checks a stored binary as the watch's loader does. */
  load(uuid: string, kind: Program['kind']): Program {
    const binary = readAppBinary(this.read(uuid, kind) ?? Buffer.alloc(0));
    const { header } = binary;
    const pack = this.read(uuid, 'resources');
    if (kind === 'app' && pack && pack.length >= 8 && resourcePackCrc(pack) !== header.resourceCrc) {
      throw new PebbleError('Its resources are not the ones that it was built with.');
    }
    const platform = this.platformOf(header.flags);
    const ram = kind === 'app' ? platform.limits.appMemory : platform.limits.workerMemory;
    if (header.virtualSize > ram) throw new PebbleError(`It needs ${header.virtualSize} bytes of RAM, and has ${ram}.`);
    return {
      kind,
      binary,
      platform,
      resources: pack ? readResourcePack(pack) : [],
      jumpTable: this.jumpTable(platform),
    };
  }

  private save(): void {
    this.device.flash.changed(RECORD);
    this.emit('changed');
  }

  private read(uuid: string, part: AppPart): Buffer | undefined {
    return this.device.flash.readFile(`${uuid}.${part}`);
  }

  /** Headers from before SDK 4 name no platform. Such an app was built for this watch or for the nearest older one. */
  private platformOf(flags: number): Platform {
    const watch = this.device.platform;
    const named = PLATFORMS.find(({ headerId }) => headerId === ((flags >> PLATFORM_FLAG_SHIFT) & 0xf));
    const [older] = watch.alsoRuns;
    return named ?? (older && !watch.frozenAtRevision ? platformNamed(older) : watch);
  }

  private jumpTable(platform: Platform): FirmwareFunction[] {
    const table: FirmwareFunction[] = [];
    for (const { index, name } of jumpTable(platform)) table[index] = { name, run: this.device.api[name] };
    return Array.from(table, (entry, index) => entry ?? { name: `removed function ${index}`, run: undefined });
  }
}
