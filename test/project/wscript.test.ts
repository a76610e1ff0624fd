import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { scratchFolder, writeTree } from '../support/files.js';
import { appInfo, assertStopsAt, load, packageJson, projectWith, snapshot, wscript } from '../support/projects.js';

const NODE = JSON.stringify(process.execPath);
const PLAIN_JS = packageJson({ enableMultiJS: false });
const withScript = (parts, files = {}) => projectWith({ wscript: wscript(parts), ...files });

test("an SDK 2 script's one binary is built for every platform, with a warning", async () => {
  const root = scratchFolder({
    'appinfo.json': appInfo({ sdkVersion: undefined, targetPlatforms: undefined }),
    'src/face.c': '',
    'worker_src/count.c': '',
    'src/js/pebble-js-app.js': '',
    wscript: `def configure(c): c.load('pebble_sdk')
def build(c):
\tc.env.CFLAGS.remove('-Werror')
\tc.env.CFLAGS.append('-DOLD')
\tc.pbl_program(target='a.elf', source='src/face.c')
\tc.pbl_worker(target='w.elf', source=c.path.ant_glob('worker_src/*.c'))
\tc.pbl_bundle(elf='a.elf', worker_elf='w.elf', js=c.path.ant_glob('src/js/*.js'))`,
  });
  const { project, aplite, js, warnings } = await load(root);
  assert.equal(project.platforms.length, 7);
  assert.deepEqual([aplite.main.sources, aplite.main.compileFlags], [['src/face.c'], ['-DOLD']]);
  assert.deepEqual([aplite.worker.sources, js.files], [['worker_src/count.c'], ['src/js/pebble-js-app.js']]);
  assert.match(warnings[0].message, /written for SDK 2/);
});

test('globs take exclusions, and sources can differ by platform', async () => {
  const each = "files = ctx.path.ant_glob(['src/c/*.c', 'src/%s/**/*.c' % watch], excl=['**/test_*', 'src/chalk/old'])";
  const names = ['src/c/test_a.c', 'src/basalt/x/rect.c', 'src/chalk/round.c', 'src/chalk/old/ring.c'];
  const { basalt, chalk } = await load(withScript({ each }, Object.fromEntries(names.map((name) => [name, '']))));
  assert.deepEqual(basalt.main.sources, ['src/basalt/x/rect.c', 'src/c/main.c']);
  assert.deepEqual(chalk.main.sources, ['src/c/main.c', 'src/chalk/round.c']);
});

test('flags, defines, includes and libraries come from the env and from the call', async () => {
  const root = withScript({
    configure: `ctx.setenv('chalk')
ctx.define('SHAPE', 'round')
ctx.env.CFLAGS = [f for f in ctx.env.CFLAGS if f != '-std=c99'] + ['-std=c11', '-O2']
ctx.env.DEFINES.remove('RELEASE')`,
    each: "ctx.env.append_value('LINKFLAGS', '-Wl,--wrap=rand')",
    app: "defines='A=1 B', includes=['vendor'], cflags=['-fno-builtin'], lib='m'",
  });
  const { basalt, chalk } = await load(root);
  assert.deepEqual(basalt.main, {
    sources: ['src/c/main.c'],
    defines: ['A=1', 'B'],
    includeFolders: ['build/vendor', 'vendor'],
    compileFlags: ['-fno-builtin'],
    linkFlags: ['-Wl,--wrap=rand', '-lm'],
  });
  assert.deepEqual(chalk.main.defines, ['SHAPE="round"', 'A=1', 'B']);
  assert.deepEqual(chalk.main.compileFlags, ['-URELEASE', '-fno-builtin', '-std=c11', '-O2']);
});

test('a setting made before the SDK is loaded reaches every platform, as in waf', async () => {
  const script = wscript().replace(
    "ctx.load('pebble_sdk')",
    "ctx.env.append_value('DEFINES', 'EARLY'); $&; ctx.define('LATE', 1)",
  );
  const { chalk, warnings } = await load(projectWith({ wscript: script }));
  assert.deepEqual(chalk.main.defines, ['EARLY']);
  assert.match(warnings[0].message, /no platform gets LATE=1/);
});

test('an environment variable or an option switches a define, and the variable is recorded', async () => {
  const root = withScript({
    top: "import os\ndef options(ctx): ctx.add_option('--demo-hour', type='int', default=0)",
    app: "defines=['HOUR=%d' % ctx.options.demo_hour] + (['FAKE'] if os.getenv('FAKE') else [])",
  });
  const plain = await load(root);
  assert.deepEqual(plain.basalt.main.defines, ['HOUR=0']);
  assert.deepEqual([plain.project.consulted.variables, plain.project.consulted.volatile], [['FAKE'], false]);
  const switched = await load(root, { env: { FAKE: '1' }, scriptArguments: ['--demo-hour=9'] });
  assert.deepEqual(switched.basalt.main.defines, ['HOUR=9', 'FAKE']);
});

test("the project's own modules and waf tools are run, and a library's sources are linked", async () => {
  const root = withScript(
    {
      top: 'import settings',
      configure: "ctx.load('tune', tooldir='tools')",
      each: "ctx.stlib(source='vendor/qr.c', target='qr', export_includes='vendor', defines=ctx.tuning())",
      app: "use='qr', defines=ctx.tuning()",
    },
    {
      'settings.py': 'LEVEL = 3',
      'vendor/qr.c': '',
      'tools/tune.py':
        "import settings\nfrom waflib.Configure import conf\n@conf\ndef tuning(ctx): return 'L=%d' % settings.LEVEL",
    },
  );
  const { main } = (await load(root)).basalt;
  assert.deepEqual([main.sources, main.defines], [['src/c/main.c', 'vendor/qr.c'], ['L=3']]);
  assert.ok(main.includeFolders.includes('vendor'));
});

test('scripts that a rule or a command joins are handed on in order, and nothing is written', async () => {
  const files = { 'package.json': PLAIN_JS, "src/a b'.js": '', 'src/z.js': '' };
  const byRule = {
    build: "ctx(rule='cat ${SRC} > ${TGT}', source=ctx.path.ant_glob('src/*.js')[::-1], target='pebble-js-app.js')",
    bundle: "js='pebble-js-app.js'",
  };
  const byCommand = {
    build: `ctx.path.make_node('src/js').mkdir()
ctx.exec_command(['cat', 'src/z.js', "src/a b'.js"], stdout=open('src/js/pebble-js-app.js', 'a'))`,
    bundle: "js=ctx.path.ant_glob('src/js/*.js')",
  };
  const byWildcard = {
    ...byRule,
    build: "ctx(rule='cat ../src/z.js ../src/a*.js > ${TGT}', target='pebble-js-app.js')",
  };
  for (const parts of [byRule, byCommand, byWildcard]) {
    const root = withScript(parts, files);
    const before = snapshot(root);
    const { js, project } = await load(root);
    assert.deepEqual(js, { kind: 'scripts', files: ['src/z.js', "src/a b'.js"], extras: [] });
    assert.deepEqual([snapshot(root), project.consulted.volatile], [before, false]);
  }
});

test('a missing linter is skipped and a missing minifier joins, each with a warning', async () => {
  const root = withScript(
    {
      top: 'try:\n  from sh import jshint, CommandNotFound\nexcept (ImportError, CommandNotFound):\n  jshint = None',
      build: `if jshint: jshint.bake('--verbose')(['src/a.js'], _tty_out=False)
ctx(rule='eslint \${SRC} && uglifyjs \${SRC} -m -o \${TGT}', source='src/a.js', target='pebble-js-app.js')`,
      bundle: "js='pebble-js-app.js'",
    },
    { 'package.json': PLAIN_JS, 'src/a.js': '' },
  );
  const { js, warnings } = await load(root, { env: {} });
  assert.deepEqual(js.files, ['src/a.js']);
  assert.deepEqual(
    warnings.map(({ message }) => message.split(' ')[0]),
    ['jshint', 'eslint', 'uglifyjs'],
  );
});

test('Python rules run in the order that their files call for', async () => {
  const root = withScript(
    {
      top: `def count(task): task.outputs[0].write('#define N %d' % len(task.inputs[0].read()))`,
      build: `ctx(rule=count, source='name.txt', target='include/n.h')
ctx(features='subst', source='name.in', target='name.txt', NAME=ctx.env.PROJECT_INFO['displayName'])`,
    },
    { 'name.in': '<@NAME@>' },
  );
  await load(root);
  assert.equal(readFileSync(join(root, 'build/include/n.h'), 'utf8'), '#define N 7');
});

test("a script's own task class is run, and its last steps wait for the bundle", async () => {
  const root = withScript(
    {
      top: `from waflib import Task
class Shout(Task.Task):
    def run(self): self.outputs[0].write(self.inputs[0].read().upper())`,
      build: `task = Shout(env=ctx.env)
task.set_inputs(ctx.path.find_resource('word.txt'))
task.set_outputs(ctx.bldnode.make_node('loud.txt'))
ctx.add_to_group(task)
ctx.add_post_fun(lambda ctx: ctx.exec_command(['cp', 'build/' + ctx.env.BUNDLE_NAME, 'release.pbw']))`,
    },
    { 'word.txt': 'tide' },
  );
  const { project } = await load(root);
  assert.equal(readFileSync(join(root, 'build/loud.txt'), 'utf8'), 'TIDE');
  writeTree(root, { [`build/${basename(root)}.pbw`]: 'bundle' });
  project.afterBuild();
  assert.equal(readFileSync(join(root, 'release.pbw'), 'utf8'), 'bundle');
});

test('a command runs once, after the packages are installed, and later globs see its files', async () => {
  const root = withScript(
    {
      build: `print('start')\nctx.exec_command([${NODE}, 'make.cjs'])`,
      bundle: "js=ctx.path.ant_glob('out/*.js'), js_entry_file='out/index.js'",
    },
    { 'make.cjs': "fs = require('fs'); fs.mkdirSync('out'); fs.writeFileSync('out/index.js', '')" },
  );
  const events = [];
  const hooks = { beforeSteps: async () => events.push('install'), onStep: ({ where }) => events.push(where.line) };
  const { js, project, printed } = await load(root, hooks);
  assert.deepEqual(
    [js.entry, events, printed, project.consulted.volatile],
    ['out/index.js', ['install', 8], ['start'], true],
  );
});

test('a failed command stops the build, unless the script looks at its status', async () => {
  const fail = `[${NODE}, '-e', 'process.exit(3)']`;
  await assertStopsAt(withScript({ build: `ctx.exec_command(${fail})` }), 7, /failed with status 3/);
  await assertStopsAt(withScript({ build: "ctx.exec_command(['no-such-program'])" }), 7, /not installed/);
  const top = `import subprocess
try: tag = subprocess.check_output(['no-such-program']).decode()
except OSError: tag = 'dev'`;
  const { basalt } = await load(
    withScript({ top, build: `status = ctx.exec_command(${fail})`, app: 'defines=[tag, "S%d" % status]' }),
  );
  assert.deepEqual(basalt.main.defines, ['dev', 'S3']);
});

test('an app is never left without its JavaScript in silence', async () => {
  const bundle = "js=ctx.path.ant_glob('out/*.js'), js_entry_file='out/index.js'";
  await assertStopsAt(
    withScript({ build: `ctx.exec_command([${NODE}, '-e', '0'])`, bundle }),
    15,
    /Nothing has made out.index\.js/,
  );
  await assertStopsAt(withScript({ bundle }), 15, /Nothing has made/);
  await assertStopsAt(withScript({ bundle }, { 'out/app.js': '' }), 15, /entry, out.index\.js, does not exist/);
  const { js, warnings } = await load(withScript({ bundle: 'js=[]' }, { 'src/pkjs/index.js': '' }));
  assert.equal(js, undefined);
  assert.match(warnings[0].message, /without JavaScript.*index\.js/);
});

test('what would change the result and is not understood stops the build at its line', async () => {
  await assertStopsAt(withScript({ app: "ldscript='own.ld'" }), 13, /argument "ldscript"/);
  await assertStopsAt(withScript({ build: 'print(ctx.env.PEBBLE_SDK_ROOT)' }), 7, /PEBBLE_SDK_ROOT/);
  await assertStopsAt(withScript({ configure: "ctx.load('g++')" }), 4, /waf tool "g\+\+"/);
  await assertStopsAt(withScript({ build: 'ctx.install_files(len)' }), 7, /install_files/);
  await assertStopsAt(withScript({ build: "ctx(features='moc')" }), 7, /feature "moc"/);
  await assertStopsAt(withScript({ each: "files = ['src/c/mian.c']" }), 13, /mian\.c, which does not exist/);
  await assertStopsAt(withScript({ build: "ctx.fatal('Set API_KEY')" }), 7, /stopped the build: Set API_KEY/);
  await assertStopsAt(withScript({ each: "ctx.env.PROJECT_INFO['uuid'] = ''" }), 15, /PROJECT_INFO/);
});

test("a script that fails has written nothing, and none can change the manifest or delete the user's files", async () => {
  const failing = withScript({ build: "open('src/c/v.h', 'w').write('x')\nctx.fatal('no')" });
  await assertStopsAt(failing, 8, /no/);
  assert.ok(!existsSync(join(failing, 'src/c/v.h')));
  const top = "import json, os\nm = json.load(open('package.json'))\nos.remove('notes.txt')";
  const tidying = withScript(
    { top: `${top}\njson.dump(m, open('package.json', 'w'), sort_keys=True)` },
    { 'notes.txt': 'x' },
  );
  const before = snapshot(tidying);
  await load(tidying);
  assert.deepEqual(snapshot(tidying), before);
  await assertStopsAt(withScript({ top: "open('package.json', 'w').write('{}')" }), 1, /may not change package\.json/);
});

test('packages and Rocky.js projects have wscripts too', async () => {
  const library = `def configure(c): c.load('pebble_sdk_lib')
def build(c):
    for p in c.env.TARGET_PLATFORMS:
        c.set_env(c.all_envs[p])
        c.pbl_build(source=c.path.ant_glob('src/c/*.c'), target=p + '/tides', bin_type='lib')
    c.pbl_bundle(includes=c.path.ant_glob('include/*.h'), js=[], bin_type='lib')`;
  const built = await load(
    projectWith({ 'package.json': packageJson({ projectType: 'package' }), 'include/t.h': '', wscript: library }),
  );
  assert.deepEqual([built.chalk.main.sources, built.exports.headers], [['src/c/main.c'], ['include/t.h']]);
  const rocky =
    "def configure(c): c.load('pebble_sdk')\ndef build(c): c.pbl_bundle(js='src/pkjs/index.js', bin_type='rocky')";
  const face = await load(
    projectWith({ 'package.json': packageJson({ projectType: 'rocky' }), 'src/pkjs/index.js': '', wscript: rocky }),
  );
  assert.deepEqual([face.rockyEntry, face.js.entry], ['src/rocky/index.js', 'src/pkjs/index.js']);
});

test('a byte-order mark, UTF-16, CRLF or a legacy comment makes no difference', async () => {
  const text = wscript({ top: '# café', app: "defines='A'" });
  const saved = [
    `\ufeff${text}`,
    text.replaceAll('\n', '\r\n'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
    Buffer.from(text, 'latin1'),
  ];
  for (const script of saved)
    assert.deepEqual((await load(projectWith({ wscript: script }))).basalt.main.defines, ['A']);
});

test('scripts that uglifyjs would have joined do not run into each other', async () => {
  const root = projectWith({
    'appinfo.json': appInfo(),
    'js/a.js': 'var seen = [1] // no line end',
    'js/b.js': '/* two\nlines */ seen.push(2)\n',
    'js/c.js': '(function () { seen.push(3); })();',
    wscript: wscript({
      build: "ctx(rule='uglifyjs ${SRC} -o ${TGT}', source='js/a.js js/b.js js/c.js', target='pebble-js-app.js')",
      bundle: "js='pebble-js-app.js'",
    }),
  });
  const { js } = await load(root, { env: { PATH: '' } });
  const script = js.files.map((file) => readFileSync(join(root, file), 'utf8')).join('');
  assert.equal(runInNewContext(`${script}; seen.join()`), '1,2,3');
});
