// Stands in for QEMU. FAKE_QEMU says how it misbehaves, and what it saw is kept in its folder.
import { writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { StandInWatch } from './stand-in-watch.js';

const args = process.argv.slice(2);
const mode = process.env.FAKE_QEMU;

function die(lastWords: string) {
  process.stderr.write(`${lastWords}\n`, () => process.exit(3));
}

function run() {
  writeFileSync('fake-qemu.json', JSON.stringify({ pid: process.pid, args }));
  if (mode === 'refuses') return die('unsupported machine type');
  if (mode === 'has-no-window' && !args.includes('-display')) return die('Could not initialize SDL');
  // Like the real one, it outlives whoever started it.
  setTimeout(() => process.exit(), 300_000);
  const [control, serialConsole] = args
    .filter((arg) => arg.startsWith('tcp:'))
    .map((arg) => connect(Number(/:(\d+),/.exec(arg)[1]), '127.0.0.1').on('error', () => {}));

  const watch = new StandInWatch(control);
  watch.takesTime = mode !== 'ignores-time';
  watch.prependListener('heard', () =>
    writeFileSync(
      'heard.json',
      JSON.stringify(
        watch.heard.map(({ data, ...rest }) => rest),
        (_, value) => (typeof value === 'bigint' ? undefined : value),
      ),
    ),
  );
  if (mode === 'dies-in-install') watch.answerTransfer = () => die('pflash_write: Unimplemented flash cmd sequence');

  const banner = 'Booting firmware @ 0x08013085\r\n';
  if (mode === 'reboots') setInterval(() => serialConsole.write(banner), 10);
  else if (mode !== 'silent') serialConsole.write(`${banner}Ready for communication.\r\n`);

  createInterface(process.stdin).on('line', (line) => {
    const { id, execute } = JSON.parse(line);
    console.log(JSON.stringify({ id, return: execute === 'query-vnc' ? { service: '5901' } : {} }));
  });
}

if (args[0] === '--version') console.log('QEMU emulator version 2.5.0-pebble8');
else run();
