import { APP_FLAGS, APP_HEADER_SIZE } from '../../formats/app-binary.js';
import { stm32Crc } from '../../formats/crc.js';
import { APP_FETCH, MAX_PUT_BYTES_CHUNK, PUT_BYTES, RUN_STATE } from '../../protocol/apps.js';
import type { Decoded, OfKind } from '../../protocol/codec.js';
import type { Timer } from '../device/clock.js';
import type { Device } from '../device/device.js';
import { AppManager, LAUNCH_REASON } from '../os/app-manager.js';
import { type AppPart, InstalledApps, type ListedApp } from '../os/installed-apps.js';
import type { Launch } from '../runtime/app.js';
import { PhoneLink } from './phone-link.js';

const SILENCE_LIMIT_MS = 30_000;
const LARGEST_OBJECT = 4 * 1024 * 1024;
const PARTS: Record<string, AppPart> = { binary: 'app', resources: 'resources', worker: 'worker' };

type Request = Decoded<typeof PUT_BYTES.toWatch>;

interface Fetch {
  app: ListedApp;
  launch: Launch;
  received: Map<AppPart, Buffer>;
}

interface Transfer {
  token: number;
  part: AppPart;
  data: Buffer;
  filled: number;
  committed: boolean;
}

/** Starts and stops apps for the phone, and fetches an app's files from it when they are needed. */
export class AppTransfer {
  private readonly link: PhoneLink;
  private readonly apps: AppManager;
  private fetch: Fetch | undefined;
  private transfer: Transfer | undefined;
  private lastToken = 0;
  private silence: Timer | undefined;

  constructor(private readonly device: Device) {
    const link = device.use(PhoneLink);
    const apps = device.use(AppManager);
    [this.link, this.apps] = [link, apps];
    const announce = (): void => link.send(RUN_STATE, { kind: 'started', app: apps.runningUuid });
    apps.on('started', announce);
    device.on('connection', announce);
    apps.on('stopped', (app) => link.send(RUN_STATE, { kind: 'stopped', app }));
    apps.on('missing', (app, launch) => this.request(app, launch));

    link.serve(RUN_STATE, (packet) => {
      if (packet.kind === 'get') announce();
      else if (packet.kind === 'start') apps.launch(packet.app, { reason: LAUNCH_REASON.phone });
      else apps.closeForeground(packet.app);
    });
    link.serve(APP_FETCH, ({ status }) => status !== 'starting' && this.abandon());
    link.serve(
      PUT_BYTES,
      (request) => link.send(PUT_BYTES, this.answer(request)),
      () => link.send(PUT_BYTES, { kind: 'nack', token: 0 }),
    );
    link.on('frame', ({ endpoint }) => endpoint === PUT_BYTES.id && this.expectMore());
  }

  private request(app: ListedApp, launch: Launch): void {
    this.abandon();
    this.fetch = { app, launch, received: new Map() };
    this.link.send(APP_FETCH, { app: app.uuid, appId: app.id });
    this.expectMore();
  }

  private expectMore(): void {
    this.silence?.cancel();
    if (this.fetch) this.silence = this.device.clock.schedule(SILENCE_LIMIT_MS, () => this.abandon());
  }

  private abandon(): void {
    [this.fetch, this.transfer] = [undefined, undefined];
  }

  private answer(request: Request): Decoded<typeof PUT_BYTES.fromWatch> {
    if (request.kind === 'init')
      return { kind: this.begin(request) ? 'ack' : 'nack', token: this.transfer?.token ?? 0 };
    const { transfer } = this;
    if (transfer?.token !== request.token) return { kind: 'nack', token: 0 };
    const accepted = this.accept(transfer, request);
    if (!accepted || request.kind === 'abort' || request.kind === 'install') this.transfer = undefined;
    return { kind: accepted ? 'ack' : 'nack', token: request.kind === 'install' ? 0 : transfer.token };
  }

  private begin({ size, object, appId }: OfKind<Request, 'init'>): boolean {
    const part = PARTS[object];
    const acceptable = part && !this.transfer && this.fetch?.app.id === appId && size <= LARGEST_OBJECT;
    this.transfer = acceptable
      ? { token: ++this.lastToken, part, data: Buffer.alloc(size), filled: 0, committed: false }
      : undefined;
    return this.transfer !== undefined;
  }

  private accept(transfer: Transfer, request: Exclude<Request, { kind: 'init' }>): boolean {
    switch (request.kind) {
      case 'put':
        if (request.data.length > Math.min(MAX_PUT_BYTES_CHUNK, transfer.data.length - transfer.filled)) return false;
        transfer.filled += request.data.copy(transfer.data, transfer.filled);
        return true;
      case 'commit':
        transfer.committed = transfer.filled > 0 && stm32Crc(transfer.data) === request.crc;
        return transfer.committed;
      case 'install':
        if (transfer.committed) this.keep(transfer);
        return transfer.committed;
      case 'abort':
        return true;
    }
  }

  /** Nothing is stored until every part has come, so an install that is cut short leaves no half of an app. */
  private keep({ part, data }: Transfer): void {
    const { fetch } = this;
    if (!fetch || !isComplete(fetch.received.set(part, data), fetch.app)) return;
    this.fetch = undefined;
    this.device.use(InstalledApps).store(fetch.app.uuid, fetch.received);
    this.device.clock.schedule(0, () => this.apps.launch(fetch.app.uuid, fetch.launch));
  }
}

const RESOURCE_CRC_OFFSET = 0x78;

function isComplete(received: Map<AppPart, Buffer>, { flags }: ListedApp): boolean {
  const binary = received.get('app');
  if (!binary) return false;
  const hasResources = binary.length >= APP_HEADER_SIZE && binary.readUInt32LE(RESOURCE_CRC_OFFSET) !== 0;
  return (received.has('resources') || !hasResources) && (received.has('worker') || !(flags & APP_FLAGS.hasWorker));
}
