import { EventEmitter } from 'node:events';
import type { Endpoint } from '../../protocol/endpoint.js';
import type { Frame } from '../../protocol/frames.js';
import { META } from '../../protocol/system.js';
import type { Device } from '../device/device.js';

/** The watch's end of the Pebble Protocol. Nothing passes while Bluetooth is off. */
export class PhoneLink extends EventEmitter<{ frame: [frame: Frame] }> {
  private readonly handlers = new Map<number, (payload: Buffer) => void>();

  constructor(private readonly device: Device) {
    super();
  }

  send<FromWatch>(endpoint: Pick<Endpoint<unknown, FromWatch>, 'id' | 'fromWatch'>, packet: NoInfer<FromWatch>): void {
    if (this.device.surroundings.connected)
      this.emit('frame', { endpoint: endpoint.id, payload: endpoint.fromWatch.encode(packet) });
  }

  /** `malformed` answers a packet that does not decode. Most endpoints ignore one. */
  serve<ToWatch>(
    endpoint: Pick<Endpoint<ToWatch, unknown>, 'id' | 'toWatch'>,
    handle: (packet: ToWatch) => void,
    malformed?: (payload: Buffer) => void,
  ): void {
    this.handlers.set(endpoint.id, (payload) => {
      const packet = endpoint.toWatch.tryDecode(payload);
      if (packet === undefined) malformed?.(payload);
      else handle(packet);
    });
  }

  receive({ endpoint, payload }: Frame): void {
    if (!this.device.surroundings.connected) return;
    const handle = this.handlers.get(endpoint);
    if (handle) handle(payload);
    else this.send(META, { kind: 'unhandled', endpoint });
  }
}
