import { basename, dirname, relative } from 'node:path';
import type { Problem } from '../../errors.js';
import { whyAbsent } from '../../project/absent-files.js';
import { usualCFiles } from '../../project/porting/find.js';
import type { Project } from '../../project/project.js';
import { nearest } from '../../system/suggest.js';

interface Setting {
  project: Pick<Project, 'root' | 'file' | 'resources'>;
  read(file: string): Buffer | undefined;
}

/** Takes what its pattern found in gcc's message. */
type Adviser = (name: string, error: Problem, setting: Setting) => string | undefined;

const SDK_NAME = /^(G[A-Z]|APP_|.*(Window|Layer|Iterator|Result|Ref|Units|Handlers)$)/;

const resourceAdvice: Adviser = (name, _, { project }) => {
  const manifest = basename(project.file);
  const entry = project.resources.media.find((each) => [name, `RESOURCE_ID_${name}`].includes(each.name));
  if (entry?.name === name) {
    return `Its "targetPlatforms" in ${manifest} leave this watch out. Put the use inside #ifdef RESOURCE_ID_${name}.`;
  }
  if (entry) return `The build adds the RESOURCE_ID_ itself, so in ${manifest} call it "${name}".`;
  const example = `{"type": "bitmap", "name": "${name}", "file": "images/${name.toLowerCase()}.png"}`;
  return `Each resource is listed in "resources": {"media": [...]} of ${manifest}, such as\n${example}`;
};

const headerAdvice: Adviser = (name, { where }, { project }) => {
  const own = usualCFiles(project.root).filter((file) => file.endsWith('.h') && file !== where?.file);
  const guess = nearest(basename(name), [...own.map((file) => basename(file)), 'pebble.h', 'pebble_worker.h']);
  const file = own.find((each) => basename(each) === guess);
  const cause = guess === basename(name) ? undefined : whyAbsent(project.root, name);
  if (cause) return cause;
  if (file && where) return `Did you mean "${relative(dirname(where.file), file).replaceAll('\\', '/')}"?`;
  if (guess) return `Did you mean <${guess}>?`;
  const owner = /^(@[^/]+\/[^/]+|pebble-[^/]+)\//.exec(name)?.[1];
  return owner
    ? `If it is a package's, run \`pebble package install ${owner}\`.`
    : 'A path in quotes starts from the file that includes it.';
};

const sdkHeaderAdvice: Adviser = (name, { where }, { read }) => {
  const isBare = where?.file.endsWith('.c') && !/#\s*include\s*("|<pebble)/.test(String(read(where.file)));
  return isBare && SDK_NAME.test(name) ? 'Start the file with #include <pebble.h>.' : undefined;
};

const semicolonAdvice: Adviser = (_, { where }) => {
  const startsLine = where?.column === (where?.excerpt?.search(/\S/) ?? Number.NaN) + 1;
  return startsLine ? 'The line before this one probably lacks its semicolon.' : undefined;
};

const ADVISERS: readonly (readonly [RegExp, Adviser])[] = [
  [/^'RESOURCE_ID_(\w+)' undeclared(?!.*did you mean 'RESOURCE_ID_(?!RESOURCE_ID_))/, resourceAdvice],
  [
    /^'MESSAGE_KEY_(\w+)' undeclared(?!.*did you mean)/,
    (name, _, { project }) => `Add "${name}" to "messageKeys" in ${basename(project.file)}.`,
  ],
  [
    /^(case label does not reduce|initializer element is not constant)/,
    (_, { where }) =>
      where?.excerpt?.includes('MESSAGE_KEY_')
        ? 'A MESSAGE_KEY_ is a variable. Compare it with ==, or give it to dict_find(), inside a function.'
        : undefined,
  ],
  [/^(.*): No such file or directory/, headerAdvice],
  [/^(?:unknown type name )?'(\w+)'( undeclared|$|;| \()/, sdkHeaderAdvice],
  [/^expected .*(';').* before/, semicolonAdvice],
  [
    /^stray '(\\\d+)' in program/,
    () => 'Text pasted from a web page can bring curly quotes, long dashes or special spaces. Type them again.',
  ],
];

/** Says what to do about the errors that come from Pebble's own ways, or that beginners meet most. */
export function withAdvice(errors: readonly Problem[], setting: Setting): Problem[] {
  return errors.map((error) => {
    const advice = ADVISERS.flatMap(([pattern, advise]) => {
      const name = pattern.exec(error.message)?.[1];
      return (name && advise(name, error, setting)) || [];
    });
    // The SDK's headers refuse a call by an assertion, whose text is the whole message.
    const message = error.message.replace(/^static assertion failed: "(.* .*)\."/, '$1.');
    return { ...error, message, hint: [error.hint, advice[0]].filter(Boolean).join('\n') || undefined };
  });
}
