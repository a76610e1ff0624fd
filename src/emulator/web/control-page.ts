import { PebbleError } from '../../errors.js';
import { packageFile } from '../../package-root.js';
import { inOneLine } from '../../phone/context.js';
import type { Phone } from '../../phone/phone.js';
import { platformNamed } from '../../platforms.js';
import { toQemu, toQemuPacket } from '../../protocol/qemu.js';
import { setTime } from '../../services/time.js';
import { readBytes } from '../../system/files.js';
import { describePlan, type EnginePlan } from '../plan.js';
import { parseWatchTime } from '../time-input.js';
import type { WatchAndPhone } from '../watch-and-phone.js';
import { type ConfigSite, serveConfigPage } from './config-site.js';
import { bodyOf, reply, servePrivately, type Visit } from './http.js';
import { PanelFeed } from './panel-feed.js';
import type { PanelCommand, PanelNews } from './panel-messages.js';

const FILES = new Map([
  ['', { name: 'control.html', type: 'text/html; charset=utf-8' }],
  ['control.css', { name: 'control.css', type: 'text/css; charset=utf-8' }],
  ['control.js', { name: 'control.js', type: 'text/javascript; charset=utf-8' }],
]);
/** Only the config page, in its frame, comes from elsewhere; and no other page may frame this one. */
const CONTENT_POLICY = "default-src 'self'; img-src data:; frame-src http: https:; frame-ancestors 'none'";

export interface ControlPage {
  url: string;
  close(): void;
}

/** Carries out what the page asks for. */
class Controls {
  private config: ConfigSite | undefined;

  constructor(
    private readonly phone: Phone,
    private readonly feed: PanelFeed,
  ) {}

  async obey(command: PanelCommand): Promise<void> {
    const { phone } = this;
    switch (command.kind) {
      case 'sensor':
        return phone.sendToSensors(toQemuPacket(toQemu, command.reading));
      case 'time': {
        const { time, zone } = parseWatchTime(command.time);
        return setTime(phone.connection, time, zone);
      }
      case 'location':
        return phone.setPosition(command);
      case 'openConfig':
        return this.openConfig();
      case 'cancelConfig':
        return this.showConfig(undefined);
      default:
        throw new PebbleError('There is no such command.');
    }
  }

  /** The app's page has a server, and so an origin, of its own: it cannot read or drive the control page. */
  private async openConfig(): Promise<void> {
    const site = await serveConfigPage(await this.phone.scripts.openConfig());
    this.showConfig(site);
    site.answer
      .then((answer) => this.phone.scripts.closeConfig(answer))
      .catch((error) => this.phone.remark(inOneLine(error)))
      .finally(() => this.showConfig(undefined));
  }

  private showConfig(site: ConfigSite | undefined): void {
    this.config?.close();
    this.config = site;
    this.feed.tell({ kind: 'config', url: site?.url });
  }
}

function describeWatch(phone: Phone, plan: EnginePlan): PanelNews {
  const { name, watches, width, height, round } = platformNamed(plan.platform);
  const detail = [name, describePlan(plan), ...(plan.engine === 'qemu' ? [`firmware ${phone.watch.firmware}`] : [])];
  return { kind: 'watch', title: watches.replace(/,.*/, ''), detail: detail.join(' · '), width, height, round };
}

/** Even with the secret address in hand, another website may not use it. */
function isFromElsewhere({ request: { headers } }: Visit): boolean {
  const site = headers['sec-fetch-site'];
  if (site !== undefined) return site !== 'same-origin' && site !== 'none';
  return headers.origin !== undefined && headers.origin !== `http://${headers.host}`;
}

export async function serveControlPage(
  { phone, engine }: WatchAndPhone,
  plan: EnginePlan,
  port: number,
): Promise<ControlPage> {
  const feed = new PanelFeed(phone, engine, describeWatch(phone, plan));
  const controls = new Controls(phone, feed);
  return servePrivately(port, async (visit) => {
    const { request, response, path } = visit;
    const file = FILES.get(path);
    response.setHeader('content-security-policy', CONTENT_POLICY);
    if (file) {
      reply(response, 200, file.type, readBytes(packageFile('dist', 'pages', file.name)));
    } else if (isFromElsewhere(visit)) {
      reply(response, 403, 'text/plain', 'Only the control page may ask this.');
    } else if (path === 'events') {
      feed.add(response);
    } else if (path === 'command' && request.method === 'POST') {
      await controls.obey(JSON.parse(await bodyOf(request)));
      response.writeHead(204).end();
    }
  });
}
