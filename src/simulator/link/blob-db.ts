import { uuidFromBytes } from '../../formats/uuid.js';
import { appEntry } from '../../protocol/apps.js';
import { BLOB_DB, type BlobStatus, type Database } from '../../protocol/blob-db.js';
import { le } from '../../protocol/fields.js';
import { type Attribute, type AttributeName, appGlance, timelineItem } from '../../protocol/timeline.js';
import type { Device } from '../device/device.js';
import { AppManager } from '../os/app-manager.js';
import { stopsAtFirmware3 } from '../os/identity.js';
import { InstalledApps } from '../os/installed-apps.js';
import { Motor } from '../os/motor.js';
import { Overlays } from '../os/overlays.js';
import { PhoneLink } from './phone-link.js';

const UUID_SIZE = 16;
const NOTIFICATION_PULSE_MS = 250;

interface Store {
  insert(key: string, value: Buffer): BlobStatus;
  delete(key: string): BlobStatus;
  keys(): string[];
}

function attribute(attributes: readonly Attribute[], name: AttributeName): Buffer | undefined {
  return attributes.find(({ id }) => id === name)?.data;
}

function appStore(device: Device): Store {
  const [installed, apps] = [device.use(InstalledApps), device.use(AppManager)];
  return {
    insert(uuid, value) {
      const entry = appEntry.tryDecode(value);
      if (!entry) return 'badData';
      apps.evict(uuid);
      installed.list(uuid, entry.name, entry.flags);
      return 'success';
    },
    delete(uuid) {
      if (!installed.find(uuid)) return 'noSuchKey';
      apps.evict(uuid);
      installed.remove(uuid);
      return 'success';
    },
    keys: () => installed.all.map(({ uuid }) => uuid),
  };
}

function glanceStore(device: Device): Store {
  const installed = device.use(InstalledApps);
  return {
    insert(uuid, value) {
      const [app, glance] = [installed.find(uuid), appGlance.tryDecode(value)];
      if (!app) return 'noSuchKey';
      if (!glance || glance.created <= (app.glance?.created ?? -1)) return 'badData';
      const slices = glance.slices.map((slice) => ({
        subtitle: attribute(slice, 'subtitleTemplate')?.toString() ?? '',
        expires: le.u32.tryDecode(attribute(slice, 'timestamp') ?? Buffer.alloc(0)) ?? 0,
      }));
      installed.setGlance(uuid, { created: glance.created, slices });
      return 'success';
    },
    delete(uuid) {
      installed.setGlance(uuid, undefined);
      return 'success';
    },
    keys: () => installed.all.map(({ uuid }) => uuid),
  };
}

/** This watch has no timeline or history to keep items in, so a sound one is shown once, as it arrives, or not at all. */
function itemStore(show?: (title: string, body: string) => void): Store {
  return {
    insert(_, value) {
      const item = timelineItem.tryDecode(value);
      if (!item) return 'badData';
      const texts = (...names: AttributeName[]): string =>
        names.flatMap((name) => attribute(item.attributes, name) ?? []).join('\n');
      show?.(texts('sender', 'title'), texts('subtitle', 'body'));
      return 'success';
    },
    delete: () => 'success',
    keys: () => [],
  };
}

/** The databases that the phone writes to. */
export function serveBlobDb(device: Device): void {
  const link = device.use(PhoneLink);
  const notify = (title: string, body: string): void => {
    device.use(Motor).play([NOTIFICATION_PULSE_MS]);
    device.use(Overlays).show({ title, body });
  };
  const stores: Partial<Record<Database | number, Store>> = {
    apps: appStore(device),
    glances: stopsAtFirmware3(device.platform) ? undefined : glanceStore(device),
    notifications: itemStore(notify),
    pins: itemStore(),
    reminders: itemStore(),
  };

  link.serve(
    BLOB_DB,
    (request) => {
      const store = stores[request.database];
      const status = (): BlobStatus => {
        if (!store) return 'badDatabase';
        if (request.kind === 'clear')
          return (
            store
              .keys()
              .map(store.delete)
              .find((result) => result !== 'success') ?? 'success'
          );
        if (request.key.length !== UUID_SIZE) return 'badData';
        const key = uuidFromBytes(request.key);
        return request.kind === 'delete' ? store.delete(key) : store.insert(key, request.value);
      };
      link.send(BLOB_DB, { token: request.token, status: status() });
    },
    (payload) => {
      const knownCommand = [0x01, 0x04, 0x05, 0x0d].includes(payload[0] ?? 0);
      link.send(BLOB_DB, {
        token: le.u16.tryDecode(payload.subarray(1)) ?? 0,
        status: knownCommand ? 'badData' : 'badOperation',
      });
    },
  );
}
