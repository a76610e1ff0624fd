import { randomUUID } from 'node:crypto';
import { PLATFORMS, type Platform } from '../platforms.js';
import { type Files, packageName, templateFile, templateTree } from './scaffold.js';
import { SCHEMA_COPY, schemaText } from './schema.js';

export interface NewProjectOptions {
  rocky?: boolean;
  simple?: boolean;
  watchface?: boolean;
  javascript?: boolean;
  worker?: boolean;
  ai?: boolean;
}

const PHONE_SCRIPT = 'src/pkjs/index.js';

function manifest(title: string, { rocky, watchface, javascript }: NewProjectOptions): object {
  return {
    $schema: `./${SCHEMA_COPY}`,
    name: packageName(title),
    author: 'Your name',
    version: '1.0.0',
    keywords: ['pebble-app'],
    private: true,
    dependencies: {},
    pebble: {
      displayName: title,
      uuid: randomUUID(),
      sdkVersion: '3',
      ...(rocky && { projectType: 'rocky', main: { rockyjs: 'src/rocky/index.js', pkjs: PHONE_SCRIPT } }),
      enableMultiJS: true,
      targetPlatforms: PLATFORMS.filter((platform) => !rocky || platform.rocky).map((platform) => platform.name),
      watchapp: { watchface: Boolean(watchface || rocky) },
      ...(!rocky && { messageKeys: javascript ? ['greeting', 'reply'] : [] }),
      resources: { media: [] },
    },
  };
}

/** Each optional part of the C file is named after the function that starts it. */
function mainSource({ simple, watchface, javascript, worker }: NewProjectOptions): string {
  const parts = [...(javascript ? ['open_messages'] : []), ...(worker ? ['start_worker'] : [])];
  const kind = (simple && 'simple') || (watchface && 'watchface') || 'app';
  return templateFile(`c/${kind}.c`, {
    functions: parts.map((part) => templateFile(`c/parts/${part}.c`)).join('\n'),
    calls: parts.map((part) => `  ${part}();`).join('\n'),
  });
}

function cFiles(name: string, options: NewProjectOptions): Files {
  return {
    'CMakeLists.txt': templateFile('c/CMakeLists.txt', { name }),
    [`src/c/${name}.c`]: mainSource(options),
    ...(options.javascript && { [PHONE_SCRIPT]: templateFile('c/index.js') }),
    ...(options.worker && { [`worker_src/c/${name}_worker.c`]: templateFile('c/worker.c') }),
  };
}

function watchRow({ name, width, height, round, color, limits }: Platform): string {
  const screen = `${width}×${height}${round ? ', round' : ''}`;
  return `| ${name} | ${screen} | ${color ? '64 colours' : 'black and white'} | ${limits.appMemory / 1024} KB |`;
}

function assistantGuides(): Files {
  const guide = templateFile('common/assistant-guide.md', { watches: PLATFORMS.map(watchRow).join('\n') });
  return { 'CLAUDE.md': guide, '.cursor/rules/pebble.mdc': `---\nalwaysApply: true\n---\n\n${guide}` };
}

/** The files of a new project, with a fresh UUID. `title` is its folder's name, and what the watch calls it. */
export function newProjectFiles(title: string, options: NewProjectOptions): Files {
  return {
    'package.json': `${JSON.stringify(manifest(title, options), null, 2)}\n`,
    [SCHEMA_COPY]: schemaText(),
    'README.md': templateFile('common/README.md', { title }),
    '.gitignore': templateFile('common/gitignore'),
    ...(options.rocky ? templateTree('rocky') : cFiles(packageName(title), options)),
    ...(options.ai && assistantGuides()),
  };
}
