import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { exists } from '../../src/emulator/own-process.js';
import { parseRecord } from '../../src/emulator/record.js';
import { pebble } from '../support/cli.js';
import { emulatorHome, processEnds } from '../support/emulator.js';
import { scratchFolder, writeTree } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { bundleWith, serveHttp } from '../support/phone.js';

const TAP = ['emu-tap', '--emulator', 'basalt'];
const bundle = join(scratchFolder({ 'app.pbw': bundleWith('console.log("up")') }), 'app.pbw');
const stateFile = (home) => join(home, 'emulators', 'basalt.json');

test('commands started at once share one emulator, which later ones find and kill stops', async (t) => {
  const { run, record, qemu, heard, home } = emulatorHome(t, 'works');
  const results = await Promise.all([run(TAP), run(TAP), run(TAP)]);
  assert.deepEqual(
    results.map(({ code }) => code),
    [0, 0, 0],
    results.map(({ stderr }) => stderr).join(''),
  );
  assert.equal((await run(['install', bundle])).code, 0);
  assert.equal(heard().filter(({ kind }) => kind === 'tap').length, 3);

  const [status] = JSON.parse((await run(['emu-status', '--json'])).stdout);
  assert.deepEqual(
    [status.state, status.engine, status.sdk, status.app, status.qemuPid],
    ['running', 'qemu', '4.3', 'Sample', qemu().pid],
  );
  assert.equal(statSync(stateFile(home)).mode & 0o077, 0);
  assert.match(qemu().args.join(' '), /-display none/);
  assert.doesNotMatch(qemu().args.join(' '), /server|tcp::|-gdb/);
  assert.equal(readFileSync(join(home, 'emulators/basalt-qemu-4.3/watch/storage.bin'), 'utf8'), 'fresh flash');
  assert.equal((await fetch(`http://${status.phone}/control/stop`, { method: 'POST', body: '[]' })).status, 426);

  const { pid, qemuPid, marker } = record();
  assert.equal((await run(['kill'])).stdout, 'Stopped the basalt emulator.\n');
  await Promise.all([processEnds(pid, marker), processEnds(qemuPid)]);
  assert.match((await run(['emu-tap'])).stderr, /no emulator is running/);
});

const BOOT_FAULTS = [
  ['a firmware that never finishes booting', 'silent', /did not finish booting within 3 s/],
  ['a reboot loop', 'reboots', /reboot loop/],
  ['a QEMU that refuses to start', 'refuses', /QEMU exited with code 3.*\n +unsupported machine type/],
];
for (const [fault, mode, message] of BOOT_FAULTS) {
  test(`${fault} is reported, and leaves nothing running`, async (t) => {
    const { run, qemu, home } = emulatorHome(t, mode);
    const { code, stderr } = await run(TAP, { env: { PEBBLE_BOOT_TIMEOUT: mode === 'silent' ? '3' : '60' } });
    assert.equal(code, 1);
    assert.match(stderr, message);
    assert.equal(existsSync(stateFile(home)), false);
    // A stand-in that was stopped before it ran has left no trace.
    if (existsSync(join(home, 'emulators/basalt-qemu-4.3/watch/fake-qemu.json'))) await processEnds(qemu().pid);
  });
}

test('a phone that cannot start says why, and leaves no QEMU behind', async (t) => {
  const { run, qemu, home } = emulatorHome(t, 'works');
  writeTree(home, { 'emulators/basalt-qemu-4.3/phone/phone.jsonl': '{"version":99}\n' });
  const { code, stderr } = await run(TAP);
  assert.equal(code, 1);
  assert.match(stderr, /phone.jsonl was written by a newer pebble/);
  await processEnds(qemu().pid);
});

test('a QEMU that exits during an install fails it with its last lines', async (t) => {
  const { run } = emulatorHome(t, 'dies-in-install');
  const { code, stderr } = await run(['install', bundle, '--emulator', 'basalt']);
  assert.equal(code, 1);
  assert.match(stderr, /QEMU exited with code 3.*Unimplemented flash cmd sequence/);
  assert.match((await run(['emu-status'])).stderr, /The last basalt emulator stopped: QEMU exited with code 3/);
});

test('where no window opens QEMU runs headless, and --vnc restarts it on loopback', async (t) => {
  const { run, qemu } = emulatorHome(t, 'has-no-window');
  assert.equal((await run(TAP, { env: { DISPLAY: ':none' } })).code, 0);
  assert.match((await run([...TAP, '--vnc'])).stderr, /Restarting the basalt emulator/);
  assert.match(qemu().args.join(' '), /-vnc 127\.0\.0\.1:1/);
  assert.match((await run(['emu-status'])).stdout, /VNC port +5901/);
});

test('the QEMU of a background process that was killed is found and stopped', async (t) => {
  const { run, record } = emulatorHome(t, 'works');
  await run(TAP);
  const { pid, qemuPid, marker } = record();
  process.kill(pid, 'SIGKILL');
  await processEnds(pid, marker);
  const { code, stderr } = await run(TAP);
  assert.equal(code, 0);
  assert.match(stderr, /ended without clearing up. Its QEMU has now been stopped/);
  await processEnds(qemuPid);
});

test('an emulator whose state file is damaged stops, and the next command explains and starts anew', async (t) => {
  const { run, record, home } = emulatorHome(t, 'works');
  await run(TAP);
  const { pid, qemuPid, marker } = record();
  writeFileSync(stateFile(home), '{"version":1,"pid');
  await Promise.all([processEnds(pid, marker), processEnds(qemuPid)]);
  const { code, stderr } = await run(TAP);
  assert.equal(code, 0);
  assert.match(stderr, /state file was damaged/);
});

test('firmware that has frozen is named as the cause, and an install restarts it', async (t) => {
  const { run, record } = emulatorHome(t, 'works');
  await run(TAP);
  const { qemuPid } = record();
  process.kill(qemuPid, 'SIGSTOP');
  assert.match(
    (await run(['info', '--timeout', '1'])).stderr,
    /watch of the basalt emulator does not answer.*\n.*frozen/,
  );

  const { stdout, stderr } = await run(['install', bundle, '--timeout', '4']);
  assert.match(stderr, /does not answer\. Restarting it\./);
  assert.match(stdout, /App install succeeded/);
  assert.notEqual(record().qemuPid, qemuPid);
  await processEnds(qemuPid);
});

test('a frozen emulator can be killed', async (t) => {
  const { run, record } = emulatorHome(t, 'works');
  await run(TAP);
  const { pid, qemuPid, marker } = record();
  process.kill(pid, 'SIGSTOP');
  assert.equal((await run(['kill', '--force'])).code, 0);
  await Promise.all([processEnds(pid, marker), processEnds(qemuPid)]);
});

test("a process id that is now someone else's is never signalled", async (t) => {
  const { run, home } = emulatorHome(t);
  const bystander = spawn(process.execPath, ['-e', 'setTimeout(() => {}, 120000)']);
  t.after(() => bystander.kill());
  const stranger = await serveHttp(t, (_, response) => response.end('{"value":{"state":"running"}}'));
  const secret = 'ab'.repeat(8);
  const ids = {
    pid: bystander.pid,
    qemuPid: bystander.pid,
    port: stranger.port,
    marker: secret,
    token: secret,
  };
  writeTree(home, { 'emulators/basalt.json': { version: 1, ...ids, plan: { engine: 'builtin', platform: 'basalt' } } });
  const { stdout, stderr } = await run(['kill', '--force']);
  assert.match(stderr, /ended without clearing up/);
  assert.equal(stdout, 'No emulator is running.\n');
  assert.ok(exists(bystander.pid) && bystander.signalCode === null);
});

test('wipe deletes only what is ours', async (t) => {
  const { run, home } = emulatorHome(t, 'works');
  const elsewhere = scratchFolder({ 'emulator-data.json': {}, 'notes.txt': 'mine' });
  const theirs = ['emulators/gameboy/save.dat', 'emulators/notes.txt', 'cache/other/file', 'letter.txt'];
  writeTree(home, {
    ...Object.fromEntries(theirs.map((name) => [name, 'mine'])),
    'cache/build-v1/entry': '',
    'login.json': {},
  });
  symlinkSync(elsewhere, join(home, 'emulators', 'linked'));
  await run(TAP);

  assert.match((await run(['wipe'])).stdout, /Stopped the basalt emulator.\nWiped the data of: basalt-qemu-4.3\./);
  assert.deepEqual(readdirSync(join(home, 'emulators')), ['gameboy', 'linked', 'notes.txt']);
  assert.ok(existsSync(join(home, 'SDKs/4.3')) && existsSync(join(home, 'login.json')));

  assert.equal((await run(['wipe', '--everything'])).code, 0);
  for (const name of ['SDKs/4.3', 'login.json', 'cache/build-v1'])
    assert.equal(existsSync(join(home, name)), false, name);
  for (const name of [...theirs, 'emulators/linked/notes.txt'])
    assert.equal(readFileSync(join(home, name), 'utf8'), 'mine');
});

test("wipe --everything spares the official tool's SDKs and settings when its folder is the state folder", async () => {
  const data = scratchFolder({
    'pebble-sdk/SDKs/4.3/sdk-core/manifest.json': { version: '4.3' },
    'pebble-sdk/settings.json': { 'update-checks': false, version: 1, phone: '10.0.0.2' },
  });
  const home = join(data, 'pebble-sdk');
  const { code } = await pebble(['wipe', '--everything'], { env: { XDG_DATA_HOME: data, PEBBLE_HOME: home } });
  assert.equal(code, 0);
  assert.deepEqual(JSON.parse(readFileSync(join(home, 'settings.json'), 'utf8')), { 'update-checks': false });
  // On macOS the official tool keeps its SDKs elsewhere.
  assert.equal(existsSync(join(home, 'SDKs/4.3')), process.platform !== 'darwin');
});

test('fuzz: the state file', () => {
  const secret = 'ab'.repeat(8);
  const record = {
    version: 1,
    pid: 5,
    port: 9,
    marker: secret,
    token: secret,
    plan: { engine: 'builtin', platform: 'basalt' },
  };
  return fuzz([JSON.stringify(record)], (input) => {
    const read = parseRecord(input.toString(), 'basalt');
    assert.ok(read === 'damaged' || (read.pid > 0 && read.marker.length >= 16));
  });
});
