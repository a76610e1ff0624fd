import assert from 'node:assert/strict';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { Sandbox } from '../../src/sandbox/sandbox.js';
import { framesIn } from '../../src/sandbox/script-error.js';

const contents = `
  import { hostFunctions, serve } from './bridge.ts';
  import { driveDateFrom } from './date.ts';
  const host = hostFunctions();
  globalThis.say = host.say;
  driveDateFrom(() => 86400000);
  serve({ echo: (value) => value, evaluate: (source) => (0, eval)(source) });`;
const resolveDir = fileURLToPath(new URL('../../src/sandbox/guest', import.meta.url));
const environment = buildSync({ stdin: { contents, resolveDir }, bundle: true, write: false }).outputFiles[0].text;

async function start(limits = {}) {
  const seen = { said: [], errors: [], halts: [] };
  const sandbox = await Sandbox.create({
    environment,
    host: { say: (value) => seen.said.push(value) },
    onError: (error) => seen.errors.push(error),
    onHalt: (error) => seen.halts.push(error),
    turnMs: 60_000,
    ...limits,
  });
  return { sandbox, ...seen };
}

test('values cross both ways unchanged', async () => {
  const { sandbox, said } = await start();
  const value = { text: 'a\0b 🙂 \ud800', list: [1.5, null, true] };
  assert.deepEqual(sandbox.call('echo', value), value);
  sandbox.run('Promise.resolve(say("first")).then(say)', 'app.js');
  assert.deepEqual(said, ['first', 1]);
});

test('a script finds nothing of Node', async () => {
  const { sandbox } = await start();
  const names = ['process', 'require', 'Buffer', 'std', 'os', '__sandboxBridge'];
  for (const name of names) assert.equal(sandbox.call('evaluate', `typeof ${name}`), 'undefined');
  assert.equal(sandbox.call('evaluate', 'say.constructor("return typeof process")()'), 'undefined');
});

test('an error has its position, and the sandbox goes on', async () => {
  const { sandbox, errors } = await start();
  assert.equal(sandbox.run('function broken() {\n  null.x;\n}\nbroken();', 'app.js'), false);
  assert.match(errors[0].message, /^TypeError/);
  const frames = framesIn('app.js', errors[0].stack);
  assert.deepEqual(
    frames.map((frame) => [frame.function, frame.line]),
    [
      ['broken', 2],
      [undefined, 4],
    ],
  );
  sandbox.run('\n\nvar = 3', 'app.js');
  assert.equal(framesIn('app.js', errors[1].stack)[0].line, 3);
  sandbox.run('throw null', 'app.js');
  assert.equal(errors[2].message, 'null');
  assert.equal(sandbox.call('echo', 7), 7);
});

const ENDLESS = [
  'for (;;) try { for (;;); } catch (e) {}',
  'for (;;) try { say(1); } catch (e) {}',
  '(function again() { Promise.resolve().then(again); })()',
  '/(a+)+$/.test("a".repeat(60) + "b")',
];
for (const source of ENDLESS) {
  test(`a script that never returns is stopped: ${source}`, async () => {
    const { sandbox, halts } = await start({ turnMs: 300 });
    sandbox.run(source, 'app.js');
    assert.match(halts[0].message, /ran for over 0.3 s/);
    assert.equal(sandbox.call('echo', 7), undefined);
  });
}

for (const item of ['new Uint8Array(1e6)', '{ n: all.length }']) {
  test(`a script that hoards ${item} is stopped`, async () => {
    const { sandbox, halts } = await start({ memoryBytes: 16 * 1024 * 1024 });
    sandbox.run(`var all = []; for (;;) all.push(${item});`, 'app.js');
    assert.match(halts[0].message, /over 16 MB of memory/);
  });
}

test('endless recursion is an ordinary error, after a useful depth', async () => {
  const { sandbox, errors } = await start();
  sandbox.run('var depth = 0; (function deeper() { depth++; deeper(); })()', 'app.js');
  assert.match(errors[0].message, /stack overflow/);
  assert.ok(sandbox.call('evaluate', 'depth') > 1000);
});

test('data nested too deeply for the engine ends only that script', async () => {
  const { sandbox, errors, halts } = await start();
  sandbox.run('eval("[".repeat(1e6))', 'app.js');
  assert.match([...errors, ...halts][0].message, /stack overflow|too deeply/);
  assert.equal((await start()).sandbox.call('echo', 7), 7);
});

test('Date follows the given clock', async () => {
  const { sandbox } = await start();
  const source = '[Date.now(), +new Date(), +new Date(5), new Date() instanceof Date]';
  assert.deepEqual(sandbox.call('evaluate', source), [86400000, 86400000, 5, true]);
});
