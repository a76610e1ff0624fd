import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { writeZip } from '../../src/build/zip-writer.js';
import { scratchFolder } from './files.js';

export function packageManifest(name: string, pebble = {}, top = {}) {
  const usual = { projectType: 'package', sdkVersion: '3', targetPlatforms: ['basalt'] };
  return { name, version: '1.0.0', files: ['dist.zip'], ...top, pebble: { ...usual, ...pebble } };
}

export function zipOf(files: Record<string, string | Buffer>) {
  return writeZip(new Map(Object.entries(files).map(([name, data]) => [name, Buffer.from(data)])), 0);
}

/** The files of a package as npm installs it. */
export async function installedPackage(name: string, zipped = {}, pebble = {}, top = {}) {
  return {
    [`node_modules/${name}/package.json`]: packageManifest(name, pebble, top),
    [`node_modules/${name}/dist.zip`]: await zipOf(zipped),
  };
}

/** An `npm` that notes its arguments and then runs `script`, which has `fs` and `args`. */
export function fakeNpm(script = '') {
  const folder = scratchFolder({
    npm: `#!${process.execPath}
      const fs = require('node:fs'), args = process.argv.slice(2);
      fs.appendFileSync(__dirname + '/calls', args.join(' ') + '\\n');
      ${script}`,
  });
  chmodSync(join(folder, 'npm'), 0o755);
  const log = join(folder, 'calls');
  return {
    env: { PATH: folder + delimiter + process.env.PATH },
    calls: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []),
  };
}
