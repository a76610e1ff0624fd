import { machine } from 'node:os';
import { setting } from '../../config/settings.js';
import { PebbleError, UsageError } from '../../errors.js';
import { isRecord } from '../../system/json.js';
import { compareSdkVersions } from '../official.js';
import { type DownloadOptions, displayUrl, downloadText, NotFoundError } from './download.js';

const DEFAULT_SERVER = 'https://sdk.repebble.com';
const TOOLCHAIN_SYSTEMS: Partial<Record<NodeJS.Platform, string>> = { darwin: 'mac', linux: 'linux' };

export interface AvailableSdk {
  version: string;
  channel: string;
}

/** An http or https address, which may be relative to `base`. */
export function webAddress(text: string, base?: URL): URL | undefined {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  return url && ['http:', 'https:'].includes(url.protocol) ? url : undefined;
}

/** The server that official SDKs are downloaded from. */
export class SdkServer {
  readonly channel: string = setting('sdk-channel') ?? '';
  readonly isDefault: boolean;
  private readonly base: URL;

  constructor(flag?: string) {
    const chosen = setting('sdk-server', flag);
    const base = webAddress(`${(chosen ?? DEFAULT_SERVER).replace(/\/+$/, '')}/`);
    if (!base) {
      throw new UsageError(`The SDK server "${chosen}" is not a web address.`, { hint: 'Start it with https://' });
    }
    this.base = base;
    this.isDefault = chosen === undefined;
  }

  private unexpected(url: URL): PebbleError {
    return new PebbleError(`${displayUrl(url)} did not answer as an SDK server does.`, {
      hint: 'Check the address. On public Wi-Fi, you may have to log in first.',
    });
  }

  private async ask(path: string, options: DownloadOptions): Promise<[Record<string, unknown>, URL]> {
    const url = new URL(`v1/files/sdk-core${path}?channel=${encodeURIComponent(this.channel)}`, this.base);
    const text = await downloadText(url, options);
    try {
      const reply: unknown = JSON.parse(text);
      if (isRecord(reply)) return [reply, url];
    } catch {
      // Reported below, like any other reply that is not an object.
    }
    throw this.unexpected(url);
  }

  /** Newest first. */
  async list(options: DownloadOptions = {}): Promise<AvailableSdk[]> {
    const [{ files }, url] = await this.ask('', options);
    if (!Array.isArray(files)) throw this.unexpected(url);
    return files
      .filter(isRecord)
      .flatMap(({ version, channel }) =>
        typeof version === 'string' ? [{ version, channel: typeof channel === 'string' ? channel : '' }] : [],
      )
      .sort((a, b) => compareSdkVersions(b.version, a.version));
  }

  /** Where the archive of a version, or of `latest`, is. */
  async find(wanted: string, options: DownloadOptions): Promise<{ version: string; url: URL }> {
    const unknown = new PebbleError(`The server has no SDK "${wanted}".`, {
      hint: '`pebble sdk list` shows those it has.',
    });
    const [{ version, url }, asked] = await this.ask(`/${encodeURIComponent(wanted)}`, options).catch((error) => {
      throw error instanceof NotFoundError ? unknown : error;
    });
    if (typeof version !== 'string') throw unknown;
    const archive = typeof url === 'string' && webAddress(url, asked);
    if (!archive) throw this.unexpected(asked);
    return { version, url: archive };
  }

  /** Where this computer's QEMU and compiler may be, best first. */
  toolchainUrls(version: string): URL[] {
    const system = TOOLCHAIN_SYSTEMS[process.platform];
    const builds = system ? [`${system}-${machine()}`, system] : [];
    return builds.map((build) => new URL(`releases/${version}/toolchain-${build}.tar.gz`, this.base));
  }
}
