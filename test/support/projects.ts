import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, relative } from 'node:path';
import { PebbleError, type Problem, problemsOf } from '../../src/errors.js';
import { loadProject } from '../../src/project/load.js';
import type { LoadOptions } from '../../src/project/project.js';
import { scratchFolder } from './files.js';

export const UUID = '5d0c7a3e-91b4-4c55-8e0f-2f6a7b1c9d42';
export const MAIN_C = '#include <pebble.h>\nint main(void) { app_event_loop(); }\n';

export function packageJson(pebble: object = {}, rest: object = {}) {
  const base = { displayName: 'Tides', uuid: UUID, sdkVersion: '3', targetPlatforms: ['basalt', 'chalk'] };
  return { name: 'tides', author: 'Example Co', version: '1.2.3', ...rest, pebble: { ...base, ...pebble } };
}

export function appInfo(fields: object = {}) {
  const names = { shortName: 'Tides', longName: 'Tide Tables', companyName: 'Example Co' };
  return { uuid: UUID, ...names, versionLabel: '1.2', sdkVersion: '3', targetPlatforms: ['basalt'], ...fields };
}

/** A project with one C file, and these files beside it. */
export function projectWith(files: Parameters<typeof scratchFolder>[0] = {}) {
  const manifest = 'appinfo.json' in files ? {} : { 'package.json': packageJson({ enableMultiJS: true }) };
  return scratchFolder({ ...manifest, 'src/c/main.c': MAIN_C, ...files });
}

/** Loads a project, and gives its recipe with paths relative to it. */
export async function load(root: string, options: Partial<LoadOptions> = {}) {
  const [warnings, printed]: [Problem[], string[]] = [[], []];
  const project = await loadProject(root, {
    warn: (warning) => warnings.push(warning),
    onMessage: (text) => printed.push(text),
    env: { PATH: process.env.PATH },
    ...options,
  });
  const shorten = (_: string, value: unknown) =>
    typeof value === 'string' && value.startsWith(root) ? relative(root, value).replaceAll('\\', '/') : value;
  const { targets, ...rest } = project.recipe;
  const recipe = JSON.parse(JSON.stringify({ ...rest, ...Object.fromEntries(targets) }, shorten));
  return { ...recipe, project, warnings, printed };
}

/** The problems that `action` fails with. */
export async function failures(action: () => unknown) {
  try {
    await action();
  } catch (error) {
    if (error instanceof PebbleError) return problemsOf(error);
    throw error;
  }
  assert.fail('It did not fail.');
}

/** Checks that loading stops at a line of the build script, with advice. */
export async function assertStopsAt(root: string, line: number, message: RegExp, options: Partial<LoadOptions> = {}) {
  const [problem] = await failures(() => load(root, options));
  assert.match(problem.message, message);
  assert.equal(problem.where?.line, line);
  return problem;
}

/** The text of every file outside build/. */
export function snapshot(root: string) {
  const names = readdirSync(root, { recursive: true, encoding: 'utf8' }).filter((name) => !/^build\b/.test(name));
  const textOf = (name: string) =>
    statSync(join(root, name)).isFile() ? readFileSync(join(root, name), 'latin1') : '';
  return Object.fromEntries(names.sort().map((name) => [name, textOf(name)]));
}

/** A wscript that builds src/c for every platform. Its first line of `top` is line 1. */
export function wscript({ top = '', configure = '', build = '', each = '', app = '', bundle = '' } = {}) {
  const block = (text: string, depth: number) => text.replace(/^/gm, ' '.repeat(depth));
  return `${top}
def configure(ctx):
    ctx.load('pebble_sdk')
${block(configure, 4)}
def build(ctx):
    ctx.load('pebble_sdk')
${block(build, 4)}
    made = []
    for watch in ctx.env.TARGET_PLATFORMS:
        ctx.env = ctx.all_envs[watch]
        files = ctx.path.ant_glob('src/c/**/*.c')
${block(each, 8)}
        ctx.pbl_build(source=files, target=watch + '/pebble-app.elf', bin_type='app', ${app})
        made.append(dict(platform=watch, app_elf=watch + '/pebble-app.elf'))
    ctx.pbl_bundle(binaries=made, ${bundle})
`;
}

/** A CMakeLists.txt whose `body` starts on line 4. */
export function cmakeLists(body: string) {
  return `cmake_minimum_required(VERSION 3.20)\nfind_package(PebbleSDK REQUIRED)\nproject(tides C)\n${body}\n`;
}
