import assert from 'node:assert/strict';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { Worker } from 'node:worker_threads';
import { gzipSync } from 'node:zlib';
import { WebSocketServer } from 'ws';
import { serveDeveloperConnection } from '../../src/phone/developer-server.js';
import { reachableUrl } from '../../src/phone/network.js';
import { serveHttp, startPhone } from '../support/phone.js';

/** A script that makes one request, and reports `what` with the events that it saw. */
function request(url: string, { method = 'GET', before = '', body = '', what = 'r.responseText' } = {}) {
  return `var r = new XMLHttpRequest(), seen = [];
    r.onreadystatechange = function () { seen.push(r.readyState); };
    ['load', 'error', 'timeout', 'abort'].forEach(function (type) { r.addEventListener(type, function () { seen.push(type); }); });
    r.onloadend = function () { done([seen.join(' '), r.status, ${what}]); };
    r.open('${method}', '${url}'); ${before}; r.send(${body});`;
}

async function routes(incoming, response) {
  const { url, method, headers } = incoming;
  if (url === '/echo')
    response.writeHead(201, { 'X-Seen': headers['x-key'] ?? '' }).end(`${method} ${await text(incoming)}`);
  if (url === '/zipped') response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('{"city":"Köln"}'));
  if (url === '/latin')
    response.writeHead(404, { 'content-type': 'text/plain; charset=iso-8859-1' }).end(Buffer.of(0xe9, 0));
  if (url === '/moved') response.writeHead(302, { location: '/echo' }).end();
  if (url === '/to-file') response.writeHead(302, { location: 'file:///no/such/file' }).end();
  if (url === '/loop') response.writeHead(307, { location: '/loop' }).end();
  if (url === '/huge') response.end(Buffer.alloc(9 * 1024 * 1024));
}

test('XMLHttpRequest sends and receives as in a browser', async (t) => {
  const [{ url }, { result }] = [await serveHttp(t, routes), await startPhone(t)];
  const post = {
    method: 'post',
    body: '"é"',
    before: 'r.setRequestHeader("X-Key", 7)',
    what: '[r.response, r.getResponseHeader("x-SEEN")]',
  };
  assert.deepEqual(await result(request(`${url}/echo`, post)), ['1 2 3 4 load', 201, ['POST é', '7']]);
  const got = async (path, options) => (await result(request(url + path, options))).slice(1);
  assert.deepEqual(await got('/moved', { method: 'POST', body: '"gone"' }), [201, 'GET ']);
  assert.deepEqual(await got('/echo', { method: 'PUT', body: 'new Uint8Array([64, 65, 66]).subarray(1)' }), [
    201,
    'PUT AB',
  ]);
  assert.deepEqual(await got('/zipped', { before: 'r.responseType = "json"', what: 'r.response' }), [
    200,
    { city: 'Köln' },
  ]);
  assert.deepEqual(await got('/latin'), [404, 'é\0']);
  const bytes = { before: 'r.responseType = "arraybuffer"', what: 'Array.from(new Uint8Array(r.response))' };
  assert.deepEqual(await got('/latin', bytes), [404, [0xe9, 0]]);
  assert.deepEqual(await result(`fetch('${url}/zipped').then((answer) => answer.json()).then(done)`), { city: 'Köln' });
});

test('a request that fails, stalls or is aborted ends in its own event, and the log says why', async (t) => {
  const [{ url }, { result, logged }] = [await serveHttp(t, routes), await startPhone(t)];
  assert.deepEqual(await result(request(`${url}/silent?key=secret`, { before: 'r.timeout = 50' })), [
    '1 4 timeout',
    0,
    '',
  ]);
  await logged(/^\[phone\] GET http:\S+\/silent failed: there was no answer within 0.05 s/);
  assert.deepEqual(await result(`${request(`${url}/echo`)} r.abort();`), ['1 4 abort', 0, '']);
  const failures = { '/huge': /over 8 MB/, '/loop': /redirects without end/, '/to-file': /must start with http/ };
  for (const [path, reason] of Object.entries(failures)) {
    assert.deepEqual(await result(request(url + path)), ['1 4 error', 0, '']);
    await logged(reason);
  }
});

test('a synchronous request returns its answer', async (t) => {
  // The phone's thread stands still, so the server needs another.
  const server = new Worker(
    `const server = require('node:http').createServer((_, response) => response.end('at once'));
     server.listen(0, '127.0.0.1', () => require('node:worker_threads').parentPort.postMessage(server.address().port));`,
    { eval: true, execArgv: [] },
  );
  t.after(() => server.terminate());
  const [port] = await once(server, 'message');
  const script = `var r = new XMLHttpRequest(); r.open('GET', 'http://127.0.0.1:${port}/', false); r.send(null); done(r.responseText);`;
  assert.equal(await (await startPhone(t)).result(script), 'at once');
});

test('with the network off, not even loopback is reached', async (t) => {
  const { url, server } = await serveHttp(t, routes);
  let connections = 0;
  server.on('connection', () => connections++);
  const { result, logged } = await startPhone(t, { network: 'off' });
  assert.equal((await result(request(`${url}/echo`)))[0], '1 4 error');
  await logged(/phone-network is "off"/);
  assert.equal(
    await result(`new WebSocket('${url.replace('http', 'ws')}').onclose = function (e) { done(e.code); };`),
    1006,
  );
  assert.equal(connections, 0);
});

test('loopback is told from other addresses by the name alone', () => {
  for (const host of ['localhost', '127.0.0.9:81', '[::1]', '127.1'])
    assert.ok(reachableUrl(`http://${host}/`, 'http', 'loopback'));
  for (const host of ['example.invalid', '127.0.0.1.example.invalid', 'localhost@example.invalid']) {
    assert.throws(() => reachableUrl(`http://${host}/`, 'http', 'loopback'), /phone-network is "loopback"/);
  }
});

test('WebSocket talks to an echo server, in text and bytes', async (t) => {
  const { server, port } = await serveHttp(t);
  new WebSocketServer({ server }).on('connection', (socket) =>
    socket.on('message', (data, binary) => socket.send(data, { binary })),
  );
  const seen = await (
    await startPhone(t)
  ).result(`var socket = new WebSocket('ws://127.0.0.1:${port}', 'chat'), seen = [];
    socket.onopen = function () { socket.send('é'); socket.send(new Uint8Array([0, 255])); };
    socket.onmessage = function (e) {
      if (seen.push(typeof e.data === 'string' ? e.data : Array.from(new Uint8Array(e.data))) === 2) socket.close(3000, 'bye');
    };
    socket.onclose = function (e) { done([seen, socket.protocol, e.code, e.reason, socket.readyState === WebSocket.CLOSED]); };`);
  assert.deepEqual(seen, [['é', [0, 255]], 'chat', 3000, 'bye', true]);
});

test('send() raises an error for a type that it cannot send', async (t) => {
  const { server, port, url } = await serveHttp(t);
  new WebSocketServer({ server });
  const errors = await (
    await startPhone(t)
  ).result(`var socket = new WebSocket('ws://127.0.0.1:${port}'), r = new XMLHttpRequest();
    r.open('POST', '${url}');
    socket.onopen = function () { done([socket, r].map(function (sender) { try { sender.send({}); } catch (e) { return e.name; } })); };`);
  assert.deepEqual(errors, ['TypeError', 'TypeError']);
});

test("an app's script cannot connect to its own phone", async (t) => {
  const [{ server, port }, { phone, result, logged }] = [await serveHttp(t), await startPhone(t)];
  serveDeveloperConnection(server, phone);
  assert.equal(await result(`new WebSocket('ws://127.0.0.1:${port}').onclose = function (e) { done(e.code); };`), 1006);
  await logged(/failed: .*403/);
});
