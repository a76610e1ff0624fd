import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { serveConfigPage } from '../../src/emulator/web/config-site.js';
import { answerIn, configSource } from '../../src/emulator/web/config-source.js';
import { scratchFolder } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';

const PAGE = '<p style="color:#f00">é 100%</p>';
const CLAY_RELAY = 'http://clay.pebble.com.s3-website-us-west-2.amazonaws.com/#';

async function serve(t, url, options?) {
  const site = await serveConfigPage(url, options);
  t.after(site.close);
  return site;
}

const firstHop = async (site) => new URL((await fetch(site.url, { redirect: 'manual' })).headers.get('location'));

test('a data: address is decoded and served as HTML', async (t) => {
  const forms = [
    `text/html,${PAGE}`,
    `text/html;charset=utf-8,${encodeURIComponent(PAGE)}`,
    `text/html;base64,${Buffer.from(PAGE).toString('base64')}`,
  ];
  for (const form of forms) {
    const page = await fetch((await serve(t, `data:${form}`)).url);
    assert.deepEqual([page.headers.get('content-type'), await page.text()], ['text/html; charset=utf-8', PAGE]);
  }
});

test("Clay's emulator address works with no network", async (t) => {
  const site = await serve(t, CLAY_RELAY + encodeURIComponent('returnTo="$$RETURN_TO$$"'));
  const start = await firstHop(site);
  assert.equal(start.origin, new URL(site.url).origin);
  assert.equal(await (await fetch(start)).text(), `returnTo="${site.url}closed#"`);
});

test('a page on the web is told where to return, and may answer at length', async (t) => {
  const site = await serve(t, 'https://settings.invalid/page?a=b%20c#state');
  const start = await firstHop(site);
  assert.match(start.href, /^https:\/\/settings\.invalid\/page\?a=b%20c&return_to=[^#]+#state$/);
  const answer = '%7B'.repeat(50_000);
  await fetch(start.searchParams.get('return_to') + answer);
  assert.equal(await site.answer, answer);
});

test("a local page gets the app's query and its own folder's files, and nothing else", async (t) => {
  const folder = scratchFolder({
    'site/é.html': PAGE,
    'site/js/a b.js': 'go("pebblejs://close#")',
    'site/.env': 'x',
    'secret.json': '1',
  });
  symlinkSync(join(folder, 'secret.json'), join(folder, 'site', 'link.json'));
  const site = await serve(t, 'https://settings.invalid/?units=C', { file: join(folder, 'site', 'é.html') });
  const page = await fetch(site.url);
  assert.deepEqual([new URL(page.url).searchParams.get('units'), await page.text()], ['C', PAGE]);
  assert.equal(await (await fetch(`${site.url}js/a b.js`)).text(), `go("${site.url}closed#")`);
  for (const path of ['..%2fsecret.json', 'link.json', '.env', '/close?guess']) {
    assert.equal((await fetch(new URL(path, site.url))).status, 404, path);
  }
});

test('only web pages are opened', () => {
  for (const url of ['file:///page.html', 'javascript:1', 'page.html'])
    assert.throws(() => configSource(url), /not a web page/);
});

test('the answer is taken from each form of the closing address', () => {
  const answers = ['#a', '/?a', '/a', '/#a', '?a', '', '#'].map((end) => answerIn(`pebblejs://close${end}`));
  assert.deepEqual(answers, ['a', 'a', 'a', 'a', 'a', '', '']);
});

test('fuzz: addresses of config pages', () =>
  fuzz([`data:text/html;base64,${btoa('page')}`, `${CLAY_RELAY}%3Cp%3E`, 'https://a.invalid/?b#c'], (input) =>
    configSource(input.toString()),
  ));
