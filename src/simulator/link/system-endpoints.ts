import { be } from '../../protocol/fields.js';
import { APP_LOGS, FLASH_LOGS } from '../../protocol/logs.js';
import { SCREENSHOT, screenshotHeader } from '../../protocol/screenshot.js';
import {
  CAPABILITIES,
  FACTORY_REGISTRY,
  PHONE_VERSION,
  PING,
  TIME,
  WATCH_VERSION,
  type WatchVersion,
} from '../../protocol/system.js';
import { utf8Prefix } from '../../system/text.js';
import type { Device, LogEntry } from '../device/device.js';
import type { Screen } from '../device/display.js';
import { firmwareVersion, MODELS } from '../os/identity.js';
import { PhoneLink } from './phone-link.js';

const LONGEST_LOG_TEXT = 255;
const LONGEST_FILE_NAME = 15;
const SCREENSHOT_CHUNK = 8192;

function version({ platform }: Device): WatchVersion {
  const { major, minor, patch } = firmwareVersion(platform);
  const blank = { timestamp: 0, tag: '', commit: '', flags: 0, hardware: 0, metadataVersion: 0 };
  const { runState, extendedNotifications, appMessage8k, voice } = CAPABILITIES;
  return {
    running: {
      ...blank,
      tag: `v${major}.${minor}.${patch}-builtin`,
      hardware: MODELS[platform.name].hardware,
      metadataVersion: 1,
    },
    recovery: blank,
    bootloaderTimestamp: 0,
    board: 'builtin',
    serial: 'BUILTIN00000',
    bluetoothAddress: Buffer.alloc(6),
    resourceCrc: 0,
    resourceTimestamp: 0,
    language: 'en_US',
    languageVersion: 1,
    capabilities:
      runState | extendedNotifications | appMessage8k | (platform.features.includes('MICROPHONE') ? voice : 0n),
    unfaithful: false,
    insightsVersion: 0,
    bytecodeVersion: 0,
  };
}

function packedBits({ pixels }: Screen): Buffer {
  const bits = Buffer.alloc(pixels.length / 8);
  pixels.forEach((pixel, index) => {
    bits[index >> 3] = (bits[index >> 3] as number) | ((pixel & 1) << (index & 7));
  });
  return bits;
}

function serveScreenshots(device: Device, link: PhoneLink): void {
  link.serve(SCREENSHOT, () => {
    const { screen } = device.display;
    const { color } = device.platform;
    const header = screenshotHeader.encode({ ...screen, status: 'ok', format: color ? 'color' : 'blackAndWhite' });
    const stream = Buffer.concat([header, color ? screen.pixels : packedBits(screen)]);
    for (let at = 0; at < stream.length; at += SCREENSHOT_CHUNK)
      link.send(SCREENSHOT, stream.subarray(at, at + SCREENSHOT_CHUNK));
  });
}

function serveLogs(device: Device, link: PhoneLink): void {
  let shipping = false;
  link.serve(APP_LOGS, ({ enable }) => {
    shipping = enable;
  });
  device.on('log', ({ uuid, level, file, line, text }: LogEntry) => {
    if (!shipping) return;
    const name = file.replace(/.*[/\\]/, '').slice(-LONGEST_FILE_NAME);
    const record = {
      time: device.time >>> 0,
      level,
      line: line & 0xffff,
      file: name,
      text: utf8Prefix(text.toString(), LONGEST_LOG_TEXT).toString(),
    };
    link.send(APP_LOGS, { app: uuid, record });
  });
  // There is no firmware here, and so no log of its own.
  link.serve(FLASH_LOGS, ({ cookie }) => link.send(FLASH_LOGS, { kind: 'none', cookie }));
}

function serveTime(device: Device, link: PhoneLink): void {
  link.serve(TIME, (packet) => {
    if (packet.kind === 'get') {
      link.send(TIME, { kind: 'time', time: device.time >>> 0 });
      return;
    }
    if (packet.kind === 'set') device.zone = { offset: 60 * packet.offsetMinutes, region: packet.zone };
    device.clock.utc = 1000 * (packet.kind === 'set' ? packet.time : packet.time - device.localTime().utcOffset);
    device.emit('timeSet');
  });
}

/** Version, ping, time, logs and screenshots. */
export function serveSystem(device: Device): void {
  const link = device.use(PhoneLink);
  link.serve(WATCH_VERSION, () => link.send(WATCH_VERSION, version(device)));
  link.serve(PHONE_VERSION, () => {});
  device.on('connection', () => link.send(PHONE_VERSION, { kind: 'get' }));
  link.serve(PING, ({ kind, cookie }) => kind === 'ping' && link.send(PING, { kind: 'pong', cookie }));
  link.serve(FACTORY_REGISTRY, ({ key }) => {
    const value = be.u32.encode(MODELS[device.platform.name].color);
    link.send(FACTORY_REGISTRY, key === 'mfg_color' ? { kind: 'value', value } : { kind: 'failed' });
  });
  serveTime(device, link);
  serveLogs(device, link);
  serveScreenshots(device, link);
}
