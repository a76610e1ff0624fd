import { existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { PebbleError, type Warn } from '../../errors.js';
import { explainFileError, renamePatiently } from '../../system/files.js';
import { isRecord } from '../../system/json.js';
import { installedSdks, type OfficialSdk, ownSdksFolder } from '../official.js';
import { type DownloadOptions, displayUrl, downloadFile, NotFoundError } from './download.js';
import { type SdkServer, webAddress } from './server.js';
import { withWorkFolder } from './store.js';
import { type UnpackOptions, unpack } from './unpack.js';

/** A version names a folder, so it may be nothing else. */
const VERSION = /^(?!current$)[a-z\d][\w.+-]{0,63}$/i;
const LOOKS_LIKE_A_FILE = /[/\\]|\.(tar|gz|tgz|bz2|zip)$/i;

/** A web address, or the path of a file. */
type Archive = URL | string;

export interface InstallOptions extends DownloadOptions {
  server: SdkServer;
  /** The address or path of the archive with QEMU and the compiler, in place of the server's. */
  toolchain?: string;
  onStep?(title: string): Promise<void> | void;
  warn: Warn;
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

function archiveAt(text: string): Archive {
  const archive = webAddress(text) ?? (isFile(text) && text);
  if (archive) return archive;
  throw new PebbleError(`There is no file ${text}.`, {
    hint: 'Give the path or web address of a .tar.gz or .tar.bz2 file.',
  });
}

function refuseIfInstalled(version: string): void {
  const installed = installedSdks().find((sdk) => sdk.version === version);
  if (!installed) return;
  throw new PebbleError(`SDK ${version} is already installed, in ${installed.folder}.`, {
    hint: `To use it, run: pebble sdk activate ${version}`,
  });
}

function versionOf(unpacked: string): string {
  let manifest: unknown;
  try {
    manifest = JSON.parse(readFileSync(join(unpacked, 'sdk-core', 'manifest.json'), 'utf8'));
  } catch {
    // Reported below, like a manifest without a version.
  }
  const version = isRecord(manifest) ? manifest.version : undefined;
  if (typeof version === 'string' && VERSION.test(version)) return version;
  throw new PebbleError('This archive is not a Pebble SDK: it has no sdk-core/manifest.json with a usable version.', {
    hint: '`pebble sdk install latest` downloads one. Nothing was installed.',
  });
}

/** Puts an SDK together in a work folder. */
class Installation {
  readonly folder: string;
  private title?: string;

  constructor(
    private readonly work: string,
    private readonly options: InstallOptions,
  ) {
    this.folder = join(work, 'sdk');
  }

  /** Trying a second address for the same part is still the same step. */
  private async step(title: string): Promise<void> {
    if (title !== this.title) await this.options.onStep?.(title);
    this.title = title;
  }

  async add(part: string, archive: Archive, into: string, layout?: Partial<UnpackOptions>): Promise<void> {
    const download = join(this.work, 'download');
    const [file, name] = typeof archive === 'string' ? [archive, archive] : [download, displayUrl(archive)];
    if (archive instanceof URL) {
      await this.step(`Downloading the ${part}...`);
      await downloadFile(archive, download, this.options);
    }
    await this.step(`Unpacking the ${part}...`);
    await unpack(file, join(this.folder, into), { ...layout, name, signal: this.options.signal });
    rmSync(download, { force: true });
  }

  /** Takes the first of the archives that exists, and says whether there was one. */
  async addToolchain(archives: readonly Archive[]): Promise<boolean> {
    for (const archive of archives) {
      try {
        await this.add('toolchain', archive, 'toolchain', { stripTopFolder: true });
        return true;
      } catch (error) {
        if (!(error instanceof NotFoundError) || this.options.toolchain) throw error;
      }
    }
    return false;
  }

  finish(version: string): OfficialSdk {
    const folder = join(ownSdksFolder(), version);
    this.options.signal?.throwIfAborted();
    try {
      renamePatiently(this.folder, folder);
    } catch (error) {
      refuseIfInstalled(version);
      if (!existsSync(folder)) throw explainFileError(error, 'create', folder);
      throw new PebbleError(`${folder} is in the way, and is not an SDK.`, { hint: 'Move or delete it.' });
    }
    return { version, folder, installedBy: 'us' };
  }
}

async function archiveOfVersion(wanted: string, options: InstallOptions): Promise<URL> {
  refuseIfInstalled(wanted);
  const { version, url } = await options.server.find(wanted, { ...options, onProgress: undefined });
  refuseIfInstalled(version);
  return url;
}

/** Installs an official SDK from a version, `latest`, a web address or a file: all of it, or nothing. */
export async function installSdk(source: string, options: InstallOptions): Promise<OfficialSdk> {
  const { server, warn } = options;
  const isVersion = !LOOKS_LIKE_A_FILE.test(source) && !isFile(source);
  const toolchain = options.toolchain && archiveAt(options.toolchain);
  const archive = isVersion ? await archiveOfVersion(source, options) : archiveAt(source);

  return withWorkFolder(async (work) => {
    const installation = new Installation(work, options);
    await installation.add('SDK', archive, '.');
    const version = versionOf(installation.folder);
    refuseIfInstalled(version);

    // An archive that the user supplies leads to no server that they did not name.
    const offered = isVersion || !server.isDefault ? server.toolchainUrls(version) : [];
    const hasToolchain =
      existsSync(join(installation.folder, 'toolchain')) ||
      (await installation.addToolchain(toolchain ? [toolchain] : offered));
    const sdk = installation.finish(version);
    if (!hasToolchain) {
      warn({
        message: `SDK ${version} came without QEMU for this computer.`,
        hint: 'Its headers and fonts are in use. To run its firmware, name a QEMU: pebble config qemu-path PATH',
      });
    }
    return sdk;
  });
}
