import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { readManifest } from '../../src/project/manifest.js';
import { Session } from '../../src/project/script/session.js';
import { evaluateWscript } from '../../src/project/wscript/evaluate.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { assertStopsAt, load, projectWith, wscript } from '../support/projects.js';

const LANGUAGE = readFileSync(fixture('project/language.py'), 'utf8');
const withTop = (top: string) => projectWith({ wscript: wscript({ top }) });
const words = (text: string) => text.trim().split(/ *\n| (?=\S)/);

test('a tour of the language prints what CPython prints', async () => {
  const { printed } = await load(withTop(LANGUAGE));
  assert.deepEqual(words(printed.join('\n')), words(readFileSync(fixture('project/language.py.txt'), 'utf8')));
});

test('Python 2 is understood', async () => {
  const top = `import sys
print "a", 010, 5L, u"b", \`1\`
print >>sys.stderr, 1 <> 2, {'k': 1}.has_key('k')
try:
\traise ValueError, "old"
except ValueError, error:
\tif True:
        \tprint error`;
  assert.deepEqual((await load(withTop(top))).printed, ['a 8 5 b 1', 'True True', 'old']);
});

test('a syntax error gives its line, column and text', async () => {
  const { where } = await assertStopsAt(withTop('x = 1\ny = “a”'), 2, /the character "“" \(U\+201C\)/);
  assert.deepEqual([where.column, where.excerpt], [5, 'y = “a”']);
  await assertStopsAt(withTop('x = [1,\n2'), 1, /bracket is never closed/);
  await assertStopsAt(withTop('if x:\n    a = 1\n  b = 2'), 3, /indentation/);
});

test('what cannot be evaluated stops the build at its line, even inside try', async () => {
  const { hint } = await assertStopsAt(
    withTop('import yaml\ntry:\n  yaml.load("a")\nexcept:\n  pass'),
    3,
    /yaml\.load\(\)/,
  );
  assert.match(hint, /exec_command.*CMakeLists\.txt/s);
  await assertStopsAt(withTop('\nexec("x = 1")'), 2, /"exec"/);
  await assertStopsAt(withTop('import socket\nif socket.has_ipv6: pass'), 2, /socket\.has_ipv6/);
  await assertStopsAt(withTop('x = "a".casefold()'), 1, /str\.casefold/);
});

test("files are seen through os, glob and pathlib, with the script's own changes", async () => {
  const top = `import glob, os, shutil
from pathlib import Path
shutil.copytree('src/c', 'build/copy/deep')
(Path(__file__).parent / 'build' / 'copy' / 'n.txt').write_text('note')
for folder, folders, files in os.walk('build/copy'):
    folders[:] = []
    print(folder, files)
print(glob.glob('build/**/*.c', recursive=True), [p.stem for p in Path('build').rglob('*.c')])
shutil.rmtree('build/copy/deep')
print(os.path.isfile('build/copy/deep/main.c'), Path('build/copy/n.txt').read_text())`;
  const { printed } = await load(withTop(top));
  assert.deepEqual(printed, ["build/copy ['n.txt']", "['build/copy/deep/main.c'] ['main']", 'False note']);
});

test('a binary file can be read and encoded', async () => {
  const top = "import base64\ndata = open('a.bin', 'rb').read()\nprint(list(data), base64.b64encode(data).decode())";
  const { printed } = await load(projectWith({ wscript: wscript({ top }), 'a.bin': Buffer.of(255, 13, 10) }));
  assert.deepEqual(printed, ['[255, 13, 10] /w0K']);
});

test('what is never used need not be understood', async () => {
  const top = `import yaml
from waflib.Build import BuildContext
class Deploy(BuildContext):
    cmd = 'deploy'
def deploy(ctx):
    yield yaml.load(open('secrets'))`;
  assert.deepEqual((await load(withTop(top))).basalt.main.sources, ['src/c/main.c']);
});

test('a script that never ends, or grows without end, is stopped', async () => {
  await assertStopsAt(withTop('while True: x = range(9999)'), 1, /more than 5,000,000 steps/);
  await assertStopsAt(withTop('x = "a"\nwhile True: x += x'), 2, /more than 5,000,000 steps/);
  await assertStopsAt(withTop('def f(): f()\nf()'), 1, /nests more than 100 deep/);
  await assertStopsAt(withTop(`x = ${'('.repeat(5000)}${')'.repeat(5000)}`), 1, /nests more than 100 deep/);
  await assertStopsAt(withTop('x = 9 ** 9 ** 9'), 1, /so large a number/);
});

test('fuzz: wscript', async () => {
  const root = projectWith({ 'src/pkjs/index.js': '' });
  const manifest = readManifest(root, assert.fail);
  const build = wscript({
    top: 'import os, json\nfrom waflib.Configure import conf',
    configure: "ctx.define('N', json.load(open('package.json'))['version'])",
    build:
      "ctx(rule='cat ${SRC} > ${TGT}', source=ctx.path.ant_glob('src/**/*.js', excl='x'), target='pebble-js-app.js')",
    each: "ctx.env.append_value('CFLAGS', ['-O2'] if os.environ.get('X') else [])",
    bundle: "js='pebble-js-app.js'",
  });
  // Pieces of the tour, so that a mutation leaves most of a sample still running.
  const pieces = LANGUAGE.split('\n\n');
  await fuzz([build, build, ...pieces.map((piece) => `${pieces[0]}\n${piece}\n`)], (input) => {
    writeFileSync(join(root, 'wscript'), input);
    evaluateWscript(new Session(manifest, { warn() {}, env: {}, intercept() {} }), join(root, 'wscript'));
  });
});

test('the small helpers of the library give what CPython gives', async () => {
  const top = `import copy, functools, hashlib, itertools, logging, math, textwrap
digest = hashlib.sha1(b'a'); digest.update(b'bc')
first = {'k': [1]}; second = copy.deepcopy(first); second['k'].append(2)
logging.getLogger('x').info('%s %d', digest.hexdigest()[:8], math.floor(100 * math.sin(math.radians(45))))
print(first, list(itertools.chain([1], (2,))), functools.partial(max, 3)(2), repr(textwrap.dedent('   a\\n \\n  b')))`;
  assert.deepEqual((await load(withTop(top))).printed, ['a9993e36 70', "{'k': [1]} [1, 2] 3 ' a\\n\\nb'"]);
});

test('a command is fed from a file or a pipe, also in options()', async () => {
  const top = `import subprocess
echo = ['node', '-e', 'process.stdin.pipe(process.stdout)']
def options(ctx):
    print(subprocess.check_output(echo, stdin=open('src/c/main.c'), cwd=ctx.path.abspath())[:8])
    fed = subprocess.Popen(echo, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    fed.stdin.write('one ')
    print(fed.communicate(input='two')[0], fed.returncode)`;
  assert.deepEqual((await load(withTop(top))).printed, ['#include', 'one two 0']);
});
