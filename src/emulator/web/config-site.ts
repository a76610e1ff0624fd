import { existsSync, realpathSync, statSync } from 'node:fs';
import { dirname, extname, join, sep } from 'node:path';
import { percentDecoded } from '../../formats/percent-encoding.js';
import { packageFile } from '../../package-root.js';
import { readBytes } from '../../system/files.js';
import { readText } from '../../system/text.js';
import { answerIn, type ConfigSource, configSource, returningTo } from './config-source.js';
import { bodyOf, reply, servePrivately, type Visit } from './http.js';

/** What a local page may load from its own folder. */
const ASSET_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.json': 'application/json',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.gif': 'image/gif',
  '.ttf': 'font/ttf',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

export interface ConfigSite {
  /** Short, however long the app's address is. */
  url: string;
  /** What the page sent back, still percent-encoded. Empty if it was cancelled. */
  answer: Promise<string>;
  close(): void;
}

function localPage(file: string): ConfigSource {
  return { html: Buffer.from(readText(file)), charset: 'utf-8' };
}

function assetBeside(page: string, path: string): { type: string; bytes: Buffer } | undefined {
  const folder = realpathSync(dirname(page));
  const file = join(folder, percentDecoded(path).toString());
  const type = ASSET_TYPES[extname(file).toLowerCase()];
  const isInside = existsSync(file) && statSync(file).isFile() && realpathSync(file).startsWith(folder + sep);
  return type && isInside ? { type, bytes: readBytes(file) } : undefined;
}

function withReturnAddress(address: URL, returnTo: string): string {
  const url = new URL(address);
  url.search += `${url.search ? '&' : ''}return_to=${encodeURIComponent(returnTo)}`;
  return url.href;
}

/** A local page gets the query and fragment that the app gave its real page: they often hold the current settings. */
function startAddress(source: ConfigSource, appUrl: string, site: string): URL {
  if ('address' in source) return source.address;
  const own = new URL('index.html', site);
  const real = /^https?:/i.test(appUrl) && URL.canParse(appUrl) ? new URL(appUrl) : undefined;
  return real && !real.hostname.startsWith('clay.')
    ? Object.assign(own, { search: real.search, hash: real.hash })
    : own;
}

/**
 * Shows an app's config page, or `file` in its place, to a browser. The page ends by going to `close?ANSWER`, which
 * it is told as `return_to`. Where it goes to `pebblejs://close#ANSWER` instead, the fragment never reaches a server,
 * so `closed` is a page that posts it.
 */
export async function serveConfigPage(
  appUrl: string,
  options: { file?: string; port?: number } = {},
): Promise<ConfigSite> {
  const { file, port = 0 } = options;
  const source = file ? localPage(file) : configSource(appUrl);
  let settle: (answer: string) => void = () => {};
  const answer = new Promise<string>((resolve) => {
    settle = resolve;
  });

  const site = await servePrivately(port, async ({ request, response, path, query }: Visit) => {
    const serve = (type: string, bytes: Buffer): void =>
      reply(response, 200, type, returningTo(bytes, `${site.url}closed`));
    const asset = file && assetBeside(file, path);
    if (path === '') {
      const location = withReturnAddress(startAddress(source, appUrl, site.url), `${site.url}close?`);
      response.writeHead(302, { location }).end();
    } else if (request.method === 'POST' && path === 'closed') {
      const rest = await bodyOf(request);
      response.writeHead(204).end(() => settle(answerIn(`pebblejs://close${rest}`)));
    } else if (path === 'close' || path.startsWith('closed')) {
      if (path === 'close') response.on('finish', () => settle(query));
      reply(response, 200, 'text/html; charset=utf-8', readBytes(packageFile('dist', 'pages', 'closed.html')));
    } else if (path === 'index.html' && 'html' in source) {
      serve(`text/html; charset=${source.charset}`, source.html);
    } else if (asset) {
      serve(asset.type, asset.bytes);
    }
  });
  return { url: site.url, answer, close: site.close };
}
