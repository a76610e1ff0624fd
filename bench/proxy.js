// Has `pebble proxy` hold many paired accounts on loopback, each exchanging numbered messages. docs/proxy.md has the method.
//   node bench/proxy.js [--accounts 2000] [--seconds 20] [--rate 1] [--bytes 128]
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { WebSocket, WebSocketServer } from 'ws';

const DEFAULTS = { accounts: 2000, seconds: 20, rate: 1, bytes: 128 };
const BOUNDS = { accounts: [1, 10_000], seconds: [1, 600], rate: [1, 100], bytes: [17, 65_536] };
const DIALLED_AT_ONCE = 50;
const [TO_WATCH, FROM_WATCH, PARTNER] = [0x01, 0x00, 0x08];

const options = Object.fromEntries(Object.keys(DEFAULTS).map((name) => [name, { type: 'string' }]));
const settings = { ...DEFAULTS, ...parseArgs({ options }).values };
for (const [name, [lowest, highest]] of Object.entries(BOUNDS)) {
  settings[name] = Number(settings[name]);
  if (!(settings[name] >= lowest && settings[name] <= highest))
    throw new Error(`--${name} is ${lowest} to ${highest}.`);
}
const { accounts, seconds, rate, bytes } = settings;
setTimeout(() => process.exit(1), (2 * seconds + 240) * 1000).unref();

async function startProxy() {
  const scratch = mkdtempSync(join(tmpdir(), 'pebble-bench-'));
  const tokens = Array.from({ length: accounts }, (_, account) => [`token-${account}`, `account-${account}`]);
  writeFileSync(join(scratch, 'tokens.json'), JSON.stringify(Object.fromEntries(tokens)));
  const args = [fileURLToPath(new URL('../bin/pebble.js', import.meta.url)), 'proxy', '--host', '127.0.0.1'];
  const child = spawn(process.execPath, [...args, '--port', '0', '--tokens', 'tokens.json'], {
    cwd: scratch,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  process.on('exit', () => {
    child.kill();
    rmSync(scratch, { recursive: true, force: true });
  });
  const [url] = /ws:\S+/.exec(await once(child.stdout, 'data'));
  const megabytes = () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) / 1024;
  return { url, megabytes };
}

/** Resolves once the proxy says that the partner is there. */
function signIn(url, account) {
  const token = Buffer.from(`token-${account}`);
  const socket = new WebSocket(url);
  socket.on('open', () => socket.send(Buffer.concat([Buffer.of(0x19, 0, token.length), token])));
  return new Promise((resolve, reject) => {
    socket.on('error', reject).on('message', (data) => data[0] === PARTNER && resolve(socket));
  });
}

async function dialAll(dialPair) {
  const pairs = [];
  while (pairs.length < accounts) {
    const count = Math.min(DIALLED_AT_ONCE, accounts - pairs.length);
    pairs.push(...(await Promise.all(Array.from({ length: count }, (_, index) => dialPair(pairs.length + index)))));
  }
  return pairs;
}

/** Each tool sends at its steady rate and its device answers. Both ends check the account and the number. */
async function exchange(pairs) {
  const times = [];
  let misrouted = 0;
  for (const [account, [tool, device]] of pairs.entries()) {
    const checker = (opcode) => {
      let expected = 0;
      return (data) => {
        const isRight = data[0] === opcode && data.length === bytes && data.readUInt32LE(1) === account;
        if (isRight && data.readUInt32LE(5) === expected++) return true;
        misrouted++;
        return false;
      };
    };
    const [atDevice, atTool] = [checker(TO_WATCH), checker(FROM_WATCH)];
    device.on('message', (data) => atDevice(data) && device.send(Buffer.from(data).fill(FROM_WATCH, 0, 1)));
    tool.on('message', (data) => atTool(data) && times.push(performance.now() - data.readDoubleLE(9)));
  }
  const total = Math.floor(accounts * rate * seconds);
  const start = performance.now();
  for (let sent = 0; sent < total; await sleep(1)) {
    const due = Math.min(total, ((performance.now() - start) / 1000) * accounts * rate);
    for (; sent < due; sent++) {
      const message = Buffer.alloc(bytes, TO_WATCH);
      message.writeUInt32LE(sent % accounts, 1);
      message.writeUInt32LE(Math.floor(sent / accounts), 5);
      message.writeDoubleLE(performance.now(), 9);
      pairs[sent % accounts][0].send(message);
    }
  }
  for (let waited = 0; times.length + misrouted < total && waited < 300; waited++) await sleep(100);
  times.sort((a, b) => a - b);
  const at = (share) => times[Math.min(times.length - 1, Math.floor(share * times.length))] ?? Number.NaN;
  return { total, lost: total - times.length, misrouted, median: at(0.5), p99: at(0.99), worst: at(1) };
}

/** The same traffic with nothing in between, for comparison. */
async function directPairs() {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const waiting = new Map();
  server.on('connection', (socket, request) => waiting.get(request.url)(socket));
  return dialAll((account) => {
    const device = new Promise((resolve) => waiting.set(`/${account}`, resolve));
    const tool = new WebSocket(`ws://127.0.0.1:${server.address().port}/${account}`);
    return Promise.all([once(tool, 'open').then(() => tool), device]);
  });
}

function report(label, { total, lost, misrouted, median, p99, worst }) {
  const times = `median ${median.toFixed(2)} ms, 99% within ${p99.toFixed(2)} ms, worst ${worst.toFixed(0)} ms`;
  console.log(`${label}: ${total} round trips, ${lost} lost, ${misrouted} misrouted; ${times}.`);
}

console.log(
  `${availableParallelism()} x ${cpus()[0]?.model}, Node ${process.version}, load ${loadavg()[0].toFixed(1)}.`,
);
console.log(`${accounts} accounts, each with ${rate} round trip a second of ${bytes} bytes, for ${seconds} s.`);
const proxy = await startProxy();
const memory = { idle: proxy.megabytes() };
const pairs = await dialAll((account) =>
  Promise.all(['tool-v2', 'device-v2'].map((route) => signIn(`${proxy.url}/${route}`, account))),
);
memory.paired = proxy.megabytes();
const relayed = await exchange(pairs);
memory['after the traffic'] = proxy.megabytes();
report('Through the proxy', relayed);
for (const socket of pairs.flat()) socket.terminate();
const direct = await exchange(await directPairs());
report('Direct', direct);
console.log(`The proxy's median is ${(relayed.median / direct.median).toFixed(1)} times the direct one.`);
const sizes = Object.entries(memory).map(([when, size]) => `${size.toFixed(0)} MB ${when}`);
console.log(`The proxy's resident memory: ${sizes.join(', ')}.`);
process.exit(relayed.lost + relayed.misrouted === 0 ? 0 : 1);
