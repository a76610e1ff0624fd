import { fromPhone } from '../protocol/developer.js';
import type { Client } from './client.js';
import { CLOSE_CODES } from './limits.js';

export type Role = 'tool' | 'device';

const PARTNER_CAME = fromPhone.encode({ kind: 'peer', present: true });
const PARTNER_LEFT = fromPhone.encode({ kind: 'peer', present: false });

/** One account's clients: a tool, and devices of which the newest is the tool's partner. */
export class Account {
  private tool?: Client;
  private devices: Client[] = [];

  constructor(private readonly deviceLimit: number) {}

  get clients(): Client[] {
    return this.tool ? [this.tool, ...this.devices] : this.devices;
  }

  private get device(): Client | undefined {
    return this.devices.at(-1);
  }

  private introduce(): void {
    if (!this.tool || !this.device) return;
    this.device.send(PARTNER_CAME);
    this.tool.send(PARTNER_CAME);
  }

  join(client: Client, role: Role): void {
    if (this.tool || role === 'device') this.device?.send(PARTNER_LEFT);
    if (role === 'tool') {
      this.tool?.close(CLOSE_CODES.replaced, 'Another tool has connected to this account');
      this.tool = client;
    } else {
      if (this.device) this.tool?.send(PARTNER_LEFT);
      this.devices.push(client);
      if (this.devices.length > this.deviceLimit) {
        this.devices.shift()?.close(CLOSE_CODES.replaced, 'This account has too many devices');
      }
    }
    this.introduce();
  }

  leave(client: Client): void {
    const wasPartner = client === this.device;
    this.devices = this.devices.filter((device) => device !== client);
    if (client === this.tool) {
      this.tool = undefined;
      this.device?.send(PARTNER_LEFT);
    } else if (wasPartner) {
      this.tool?.send(PARTNER_LEFT);
      this.introduce();
    }
  }

  /** A message from a client without a partner is dropped. */
  relay(from: Client, data: Buffer, binary: boolean): void {
    if (from === this.tool) this.device?.send(data, binary, from);
    else if (from === this.device) this.tool?.send(data, binary, from);
  }
}
