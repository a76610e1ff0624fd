import { basename, resolve } from 'node:path';
import { PLATFORMS } from '../../platforms.js';
import { type Files, packageName, templateFile } from '../scaffold.js';
import { SCHEMA_COPY, schemaText } from '../schema.js';

/** The name on npm of a package made at this path. */
export function npmNameFor(path: string): string {
  const scope = /^@([^/\\]+)[/\\][^/\\]+$/.exec(path)?.[1];
  const name = packageName(basename(resolve(path)));
  return scope ? `@${packageName(scope)}/${name}` : name;
}

export function newPackageFiles(name: string, { javascript }: { javascript?: boolean }): Files {
  const base = basename(name);
  // A name in C cannot have a hyphen, or start with a digit.
  const values = { name, base, prefix: base.replaceAll('-', '_').replace(/^\d/, 'lib$&') };
  const manifest = {
    $schema: `./${SCHEMA_COPY}`,
    name,
    author: 'Your name',
    version: '1.0.0',
    files: ['dist.zip'],
    keywords: ['pebble-package'],
    dependencies: {},
    pebble: {
      projectType: 'package',
      sdkVersion: '3',
      targetPlatforms: PLATFORMS.map((platform) => platform.name),
      resources: { media: [] },
    },
  };
  return {
    'package.json': `${JSON.stringify(manifest, null, 2)}\n`,
    [SCHEMA_COPY]: schemaText(),
    '.gitignore': `${templateFile('common/gitignore')}dist.zip\n`,
    'README.md': templateFile('package/README.md', values),
    'CMakeLists.txt': templateFile('package/CMakeLists.txt', values),
    [`include/${base}.h`]: templateFile('package/library.h', values),
    [`src/c/${base}.c`]: templateFile('package/library.c', values),
    ...(javascript && { 'src/js/index.js': templateFile('package/index.js', values) }),
  };
}
