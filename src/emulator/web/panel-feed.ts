import type { ServerResponse } from 'node:http';
import type { SourceMap } from 'node:module';
import type { WatchImage } from '../../formats/image.js';
import type { Pbw } from '../../formats/pbw.js';
import { mapScriptPlaces, parseSourceMap } from '../../formats/source-map.js';
import type { Phone } from '../../phone/phone.js';
import { APP_LOGS, LOG_LEVELS } from '../../protocol/logs.js';
import type { Engine } from '../engine.js';
import type { PanelLogLine, PanelNews, SensorReading } from './panel-messages.js';

const LOG_LINES_KEPT = 200;
/** A page that has this much unread misses news until it has caught up. */
const MAX_UNREAD_BYTES = 4 * 1024 * 1024;

function severityOf(level: number): PanelLogLine['severity'] {
  return level === LOG_LEVELS.error ? 'error' : level === LOG_LEVELS.warning ? 'warning' : 'plain';
}

/** Keeps every open control page up to date, as server-sent events. The screen is followed only while one is open. */
export class PanelFeed {
  private readonly pages = new Set<ServerResponse>();
  /** The last news of each thing that has a state, for a page that opens later. */
  private readonly state = new Map<string, PanelNews>();
  private readonly log: PanelNews[] = [];
  private mapped: { app?: Pbw; map?: SourceMap } = {};
  private stopFollowingScreen: (() => void) | undefined;

  constructor(
    private readonly phone: Phone,
    private readonly engine: Engine,
    watch: PanelNews,
  ) {
    const tellClock = (): void => {
      const offsetMs = phone.clock.now() - Date.now() + phone.clock.zone.offsetMinutes * 60_000;
      this.tell({ kind: 'clock', offsetMs });
    };
    const tellSensor = (reading: object): void => this.tell({ kind: 'sensor', reading: reading as SensorReading });
    this.tell(watch);
    tellClock();
    phone.sensors.forEach(tellSensor);
    if (phone.data.position) this.tell({ kind: 'location', ...phone.data.position });

    phone.events.on('timeSet', tellClock).on('sensor', tellSensor);
    phone.events.on('position', (position) => this.tell({ kind: 'location', ...position }));
    phone.events.on('log', (text) => this.addScriptLine(text));
    phone.connection.onPacket(APP_LOGS, ({ record: { file, line, text, level } }) =>
      this.addLine(`${file}:${line}`, text, severityOf(level)),
    );
  }

  add(page: ServerResponse): void {
    page.writeHead(200, { 'content-type': 'text/event-stream', 'cache-control': 'no-store' });
    for (const news of [...this.state.values(), ...this.log]) this.send(page, news);
    this.pages.add(page);
    this.phone.wantLogs(page, true);
    this.stopFollowingScreen ??= this.engine.followScreen((screen) => this.showScreen(screen));
    page.on('close', () => {
      this.pages.delete(page);
      this.phone.wantLogs(page, false);
      if (this.pages.size > 0) return;
      this.stopFollowingScreen?.();
      this.stopFollowingScreen = undefined;
    });
  }

  tell(news: PanelNews): void {
    if (news.kind !== 'log') this.state.set(news.kind === 'sensor' ? news.reading.kind : news.kind, news);
    for (const page of this.pages) this.send(page, news);
  }

  private showScreen({ pixels }: WatchImage): void {
    this.tell({ kind: 'screen', pixels: Buffer.from(pixels).toString('base64') });
  }

  private addScriptLine(text: string): void {
    const app = this.phone.scripts.frontApp;
    if (app !== this.mapped.app) this.mapped = { app, map: parseSourceMap(() => app?.jsSourceMap) };
    const lead = /^(?:\S+ )?(Uncaught |Error: |Warning: )/.exec(text)?.[1];
    const severity = lead === undefined ? 'plain' : lead === 'Warning: ' ? 'warning' : 'error';
    this.addLine(
      'pkjs',
      mapScriptPlaces(text, () => this.mapped.map),
      severity,
    );
  }

  private addLine(source: string, text: string, severity: PanelLogLine['severity']): void {
    const line = { time: new Date().toTimeString().slice(0, 8), source, text, severity };
    if (this.log.push({ kind: 'log', line }) > LOG_LINES_KEPT) this.log.shift();
    this.tell({ kind: 'log', line });
  }

  private send(page: ServerResponse, news: PanelNews): void {
    if (page.writableLength < MAX_UNREAD_BYTES) page.write(`data: ${JSON.stringify(news)}\n\n`);
  }
}
