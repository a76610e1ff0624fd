import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { PNG } from 'pngjs';
import { Studio } from '../../src/emulator/studio.js';
import { readPbw } from '../../src/formats/pbw.js';
import { screenshotToRgba } from '../../src/services/screenshot-png.js';
import { fixture } from '../support/files.js';
import { buildApp } from './support.js';

const AT = { time: Date.UTC(2024, 2, 5, 13, 9, 30) / 1000, zone: { offsetMinutes: 0, name: 'UTC+0' } };

async function runRocky(files: Record<string, string | Buffer>, milliseconds: number) {
  const { pbw: path } = await buildApp(files, ['basalt'], { projectType: 'rocky', watchapp: { watchface: true } });
  const pbw = readPbw(path);
  const logs: string[] = [];
  const studio = await Studio.open(pbw, pbw.builds[0], AT, ({ text }) => logs.push(text));
  await studio.wait(milliseconds);
  const seen = { logs: [...logs], screen: studio.screen() };
  await studio.close();
  return seen;
}

// The picture is a screenshot of the same script on firmware 4.3 in QEMU.
test('a Rocky.js script draws the pixels that real firmware gives it', async () => {
  const { screen } = await runRocky({ 'src/rocky/index.js': readFileSync(fixture('rocky', 'index.js')) }, 200);
  const expected = PNG.sync.read(readFileSync(fixture('rocky', 'basalt.png'))).data;
  assert.ok(expected.equals(screenshotToRgba(screen, { correction: false }).rgba));
});

test('a Rocky.js script gets ticks, timers and long messages, and outlives its errors', async () => {
  const watch = `
    var rocky = require('rocky');
    rocky.on('minutechange', function (event) { console.log('minute', event.date.getMinutes(), event.date.toLocaleTimeString(undefined, {hour12: true})); });
    rocky.on('message', function (event) { console.log('heard', event.data.length); });
    rocky.postMessage(new Array(2501).join('é'));
    var left = 2, timer = setInterval(function () { if (--left === 0) { clearInterval(timer); throw new Error('boom'); } }, 5000);`;
  const phone = "Pebble.on('message', function (event) { Pebble.postMessage(event.data + event.data); });";
  const { logs } = await runRocky({ 'src/rocky/index.js': watch, 'src/pkjs/index.js': phone }, 40_000);
  assert.deepEqual(logs, ['minute 9 1:09:30 PM', 'heard 5000', 'Unhandled Error: boom', 'minute 10 1:10:00 PM']);
});
