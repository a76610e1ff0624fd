import { createHash, randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { PebbleError } from '../errors.js';
import { type Pbw, readPbw } from '../formats/pbw.js';
import { writeAtomically } from '../system/files.js';
import type { Position } from './guest/contract.js';
import { StoredItems } from './stored-items.js';

function checkedPosition(value: unknown): Position {
  const { latitude, longitude } = (value ?? {}) as Record<string, unknown>;
  const isWithin = (degrees: unknown, limit: number): degrees is number =>
    typeof degrees === 'number' && Math.abs(degrees) <= limit;
  if (isWithin(latitude, 90) && isWithin(longitude, 180)) return { latitude, longitude };
  throw new PebbleError('A location needs a latitude from -90 to 90 and a longitude from -180 to 180.');
}

/** What a phone keeps: its apps, their localStorage, and a few facts of its own. With no folder, only in memory. */
export class PhoneData {
  private readonly apps = new Map<string, Pbw>();
  private readonly storages = new Map<string, StoredItems>();
  private readonly facts: StoredItems;

  constructor(private readonly folder?: string) {
    this.facts = new StoredItems(this.file('phone.jsonl'));
  }

  /** Undefined for a system app, or one that was not installed through this phone. */
  app(uuid: string): Pbw | undefined {
    const file = this.file('apps', `${uuid}.pbw`);
    if (!this.apps.has(uuid) && file && existsSync(file)) this.apps.set(uuid, readPbw(file));
    return this.apps.get(uuid);
  }

  addApp(pbw: Pbw): void {
    const file = this.file('apps', `${pbw.uuid}.pbw`);
    if (file) writeAtomically(file, pbw.bytes);
    this.apps.set(pbw.uuid, pbw);
  }

  localStorageOf(uuid: string): StoredItems {
    const storage = this.storages.get(uuid) ?? new StoredItems(this.file('local-storage', `${uuid}.jsonl`));
    this.storages.set(uuid, storage);
    return storage;
  }

  get position(): Position | undefined {
    const [latitude, longitude] = this.facts.get('position')?.split(',').map(Number) ?? [];
    return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
  }

  setPosition(value: unknown): Position {
    const position = checkedPosition(value);
    this.facts.set('position', `${position.latitude},${position.longitude}`);
    return position;
  }

  topicsOf(uuid: string): string[] {
    const prefix = `topic ${uuid} `;
    return this.facts.keys().flatMap((key) => (key.startsWith(prefix) ? [key.slice(prefix.length)] : []));
  }

  setSubscribed(uuid: string, topic: string, subscribed: boolean): void {
    this.facts.set(`topic ${uuid} ${topic}`, subscribed ? '' : null);
  }

  /** 32 hex digits, as on a phone: steady for one app and purpose, and different for each user. */
  token(uuid: string, purpose: string): string {
    if (this.folder && !this.facts.get('secret')) this.facts.set('secret', randomBytes(16).toString('hex'));
    return createHash('sha256')
      .update(`${this.facts.get('secret')} ${uuid} ${purpose}`)
      .digest('hex')
      .slice(0, 32);
  }

  private file(...parts: string[]): string | undefined {
    return this.folder && join(this.folder, ...parts);
  }
}
