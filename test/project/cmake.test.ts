import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { evaluateCMakeLists } from '../../src/project/cmake/evaluate.js';
import { readManifest } from '../../src/project/manifest.js';
import { Session } from '../../src/project/script/session.js';
import { fixture } from '../support/files.js';
import { fuzz } from '../support/fuzz.js';
import { assertStopsAt, cmakeLists, load, packageJson, projectWith } from '../support/projects.js';

const APP = 'pebble_app(SOURCES src/c/main.c)';
const LANGUAGE = readFileSync(fixture('project/language.cmake'), 'utf8');
const withLists = (body: string, files = {}) => projectWith({ 'CMakeLists.txt': cmakeLists(body), ...files });

const SETTINGS = `${APP}
option(DEMO "" OFF)
add_library(vendor INTERFACE)
target_sources(vendor INTERFACE vendor/qr.c vendor/qr.h)
target_include_directories(vendor INTERFACE vendor)
target_link_libraries(app INTERFACE vendor m)
target_compile_definitions(app INTERFACE -DA NAME="\${PROJECT_NAME}" $<$<CONFIG:Debug>:TRACE> $<$<BOOL:\${DEMO}>:DEMO=1>)
target_link_options(app INTERFACE LINKER:--wrap,rand)
foreach(p \${PEBBLE_PLATFORMS})
  if(p STREQUAL "chalk" AND TARGET app_\${p})
    target_compile_options(app_\${p} PRIVATE "SHELL:-include round.h")
  endif()
endforeach()`;
const VENDOR = { 'vendor/qr.c': '', 'vendor/qr.h': '' };

test('a tour of the language prints what CMake prints', async () => {
  const { printed } = await load(withLists(`${LANGUAGE}\n${APP}`));
  assert.deepEqual(printed, readFileSync(fixture('project/language.cmake.txt'), 'utf8').trimEnd().split('\n'));
});

test('settings on the interface reach every platform, and those on a platform only that one', async () => {
  const root = withLists(SETTINGS, VENDOR);
  const { basalt, chalk } = await load(root);
  assert.deepEqual(basalt.main, {
    sources: ['src/c/main.c', 'vendor/qr.c'],
    defines: ['A', 'NAME="tides"'],
    includeFolders: ['vendor'],
    compileFlags: [],
    linkFlags: ['-Wl,--wrap,rand', '-lm'],
  });
  assert.deepEqual(chalk.main.compileFlags, ['-include', 'round.h']);
  const demo = await load(root, { debug: true, scriptArguments: ['-DDEMO=ON'] });
  assert.deepEqual(demo.basalt.main.defines, ['A', 'NAME="tides"', 'TRACE', 'DEMO=1']);
});

test('globs find sources, whatever their names, and CMakeLists.txt wins over a wscript', async () => {
  const body = `file(GLOB_RECURSE all CONFIGURE_DEPENDS \${CMAKE_SOURCE_DIR}/*.c)
list(FILTER all EXCLUDE REGEX "/worker_src/")
file(GLOB worker RELATIVE \${CMAKE_SOURCE_DIR} worker_src/*.c)
file(GLOB js src/pkjs/*.js)
pebble_app(SOURCES \${all})
pebble_worker(SOURCES \${worker})
pebble_js(SOURCES \${js} ENTRY src/pkjs/start.js)`;
  const names = [
    'src/c/a b;[$<c.c',
    'worker_src/w.c',
    'worker_src/old/w.c',
    'build/left.c',
    'src/pkjs/start.js',
    'wscript',
  ];
  const { basalt, js } = await load(withLists(body, Object.fromEntries(names.map((name) => [name, '']))));
  assert.deepEqual(
    [basalt.main.sources, basalt.worker.sources],
    [['src/c/a b;[$<c.c', 'src/c/main.c'], ['worker_src/w.c']],
  );
  assert.deepEqual(js, { kind: 'bundle', entry: 'src/pkjs/start.js' });
});

test("the SDK's own variables narrow the platforms and set the standard, the warnings and the time", async () => {
  const lead = 'set(CMAKE_C_STANDARD 11)\nset(PEBBLE_PLATFORMS chalk CACHE STRING "")\n';
  const root = projectWith({ 'CMakeLists.txt': lead + cmakeLists(`set(PEBBLE_WARNINGS_AS_ERRORS ON)\n${APP}`) });
  const { project, chalk, warningsAsErrors, timestamp } = await load(root, {
    scriptArguments: ['-DPEBBLE_TIMESTAMP=5'],
  });
  assert.deepEqual(
    project.platforms.map(({ name }) => name),
    ['chalk'],
  );
  assert.deepEqual([chalk.main.compileFlags, warningsAsErrors, timestamp], [['-std=gnu11'], true, 5]);
});

test('generated files are made in order, and optional targets are left alone', async () => {
  const body = `set(node [[${process.execPath}]])
add_custom_command(OUTPUT \${CMAKE_SOURCE_DIR}/resources/table.bin DEPENDS table.c
  COMMAND \${CMAKE_COMMAND} -E copy table.c \${CMAKE_SOURCE_DIR}/resources/table.bin VERBATIM)
add_custom_command(OUTPUT table.c COMMAND \${node} -p "'int t = ' + 6 * 7" > table.c)
add_custom_target(deploy COMMAND \${CMAKE_COMMAND} -E touch deployed)
execute_process(COMMAND \${node} -p 1+1 OUTPUT_VARIABLE TWO OUTPUT_STRIP_TRAILING_WHITESPACE)
configure_file(v.h.in include/v.h)
pebble_app(SOURCES src/c/main.c table.c)`;
  const root = withLists(body, { 'v.h.in': '#define V @TWO@\n#cmakedefine NO\n' });
  assert.deepEqual((await load(root)).basalt.main.sources, ['src/c/main.c', 'build/table.c']);
  assert.equal(readFileSync(join(root, 'resources/table.bin'), 'utf8').trim(), 'int t = 42');
  assert.equal(readFileSync(join(root, 'build/include/v.h'), 'utf8'), '#define V 2\n/* #undef NO */\n');
  assert.ok(!existsSync(join(root, 'build/deployed')));
});

test('a package lists its headers and scripts, also from included files and subfolders', async () => {
  const root = withLists(
    'include(cmake/names.cmake)\npebble_package(SOURCES HEADERS ${H})\npebble_js(SOURCES src/js/index.js)\nadd_subdirectory(src/c)',
    {
      'package.json': packageJson({ projectType: 'package' }),
      'cmake/names.cmake': 'set(H ${CMAKE_CURRENT_LIST_DIR}/../include/t.h)',
      'src/c/CMakeLists.txt': 'target_sources(package INTERFACE main.c)',
      'include/t.h': '',
      'src/js/index.js': '',
    },
  );
  const { basalt, exports } = await load(root);
  assert.deepEqual(
    [basalt.main.sources, exports],
    [['src/c/main.c'], { headers: ['include/t.h'], js: ['src/js/index.js'] }],
  );
});

test('what is wrong or cannot be evaluated stops the build at its line', async () => {
  const stops = (line: string, message: RegExp) => assertStopsAt(withLists(`${APP}\n${line}`), 5, message);
  assert.match(
    (await stops('FetchContent_Declare(x)', /cannot evaluate fetchcontent_declare\(\)/)).hint,
    /execute_process/,
  );
  assert.equal((await stops('target_source(app INTERFACE a.c)', /no command/)).hint, 'Did you mean target_sources()?');
  assert.match((await stops('target_sources(app_aplite PRIVATE a.c)', /no target/)).hint, /if\(TARGET app_aplite\)/);
  assert.match((await stops('target_sources(app INTERFACE src/c/Main.c)', /does not exist/)).hint, /main\.c/);
  await stops('pebble_js(src/pkjs/index.js)', /does not follow a keyword/);
  await stops('target_compile_options(app INTERFACE $<TARGET_PROPERTY:x,y>)', /generator expression/);
  await stops('add_custom_command(TARGET app_basalt POST_BUILD COMMAND x)', /cannot evaluate/);
  await stops('message(${CMAKE_SYSROOT})', /variable CMAKE_SYSROOT/);
  await stops('message(FATAL_ERROR "Set " KEY)', /stopped the build: Set KEY/);
  await stops('if(A)', /no endif/);
  await stops('set(A "b)', /never closed/);
  await stops('function(f) f() endfunction() f()', /nests more than 100/);
  await stops('while(1) set(A x${A}${A}) endwhile()', /5,000,000 steps/);
});

test('a byte-order mark, UTF-16 or CRLF makes no difference', async () => {
  const text = cmakeLists(`${APP}\ntarget_compile_definitions(app INTERFACE\n  A)`);
  for (const saved of [`\ufeff${text}`, text.replaceAll('\n', '\r\n'), Buffer.from(`\ufeff${text}`, 'utf16le')]) {
    assert.deepEqual((await load(projectWith({ 'CMakeLists.txt': saved }))).basalt.main.defines, ['A']);
  }
});

test('fuzz: CMakeLists.txt', async () => {
  const root = projectWith(VENDOR);
  const [manifest, file] = [readManifest(root, assert.fail), join(root, 'CMakeLists.txt')];
  await fuzz([SETTINGS, SETTINGS, LANGUAGE, ...LANGUAGE.split('\n\n')].map(cmakeLists), (input) => {
    writeFileSync(file, input);
    evaluateCMakeLists(new Session(manifest, { warn() {}, env: {}, intercept() {} }), file);
  });
});
