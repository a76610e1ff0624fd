// The control page. This folder runs in the browser.
import type { PanelLogLine, PanelNews } from '../web/panel-messages.js';
import { connectButtons } from './buttons.js';
import { connectControls, showClock, showReading } from './controls.js';
import { element, send } from './page.js';

const SCREEN_SCALE = 2;
const MAX_LOG_LINES = 2000;

const screen = element<HTMLCanvasElement>('screen');
const log = element<HTMLOListElement>('log');
const config = element<HTMLDialogElement>('config');

function showWatch({ title, detail, width, height, round }: Extract<PanelNews, { kind: 'watch' }>): void {
  document.title = `${title} emulator`;
  element('title').textContent = title;
  element('detail').textContent = detail;
  element('watch').classList.toggle('round', round);
  Object.assign(screen, { width, height });
  screen.style.width = `${width * SCREEN_SCALE}px`;
  log.replaceChildren();
}

function showScreen(base64: string): void {
  const pixels = atob(base64);
  const image = new ImageData(screen.width, screen.height);
  for (let at = 0; at < pixels.length; at++) {
    const color = pixels.charCodeAt(at);
    image.data.set([((color >> 4) & 3) * 85, ((color >> 2) & 3) * 85, (color & 3) * 85, 255], at * 4);
  }
  screen.getContext('2d')?.putImageData(image, 0, 0);
}

let isAtEnd = true;

function showLogLine({ time, source, text, severity }: PanelLogLine): void {
  const prefix = Object.assign(document.createElement('span'), { textContent: `${time} ${source}> ` });
  const line = Object.assign(document.createElement('li'), { className: severity });
  line.append(prefix, text);
  log.append(line);
  if (log.childElementCount > MAX_LOG_LINES) log.firstElementChild?.remove();
  if (isAtEnd) requestAnimationFrame(() => log.scrollTo(0, log.scrollHeight));
}

function showConfig(url: string | undefined): void {
  element<HTMLIFrameElement>('config-frame').src = element<HTMLAnchorElement>('config-tab').href = url ?? 'about:blank';
  if (url) config.showModal();
  else config.close();
}

function show(news: PanelNews): void {
  if (news.kind === 'watch') showWatch(news);
  else if (news.kind === 'screen') showScreen(news.pixels);
  else if (news.kind === 'log') showLogLine(news.line);
  else if (news.kind === 'sensor') showReading(news.reading);
  else if (news.kind === 'clock') showClock(news.offsetMs);
  else if (news.kind === 'config') showConfig(news.url);
  else for (const id of ['latitude', 'longitude'] as const) element(id).valueAsNumber = news[id];
}

function showStatus(isLive: boolean): void {
  Object.assign(element('status'), { textContent: isLive ? 'Running' : 'Stopped', className: isLive ? 'live' : '' });
}

connectButtons();
connectControls();
log.addEventListener('scroll', () => {
  isAtEnd = log.scrollTop + log.clientHeight > log.scrollHeight - 40;
});
element('clear-log').addEventListener('click', () => log.replaceChildren());
element('open-config').addEventListener('click', () => send({ kind: 'openConfig' }));
element('cancel-config').addEventListener('click', () => send({ kind: 'cancelConfig' }));
config.addEventListener('cancel', () => send({ kind: 'cancelConfig' }));

const events = new EventSource('events');
events.addEventListener('open', () => showStatus(true));
events.addEventListener('error', () => showStatus(false));
events.addEventListener('message', (event) => show(JSON.parse(event.data)));
