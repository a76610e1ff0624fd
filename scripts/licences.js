import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(resolve(folder, 'package.json'), 'utf8'));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  const text = file ? readFileSync(resolve(folder, file), 'utf8').trim() : `Licence: ${license}`;
  return `==== ${name} ${version} ====\n\n${text}\n`;
}

/** The licence of each npm package that one of these bundled files came from. */
export function licencesOf(files, root) {
  const folders = files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const licences = [...new Set(folders)].map((folder) => licenceOf(resolve(root, folder)));
  return ['The files in this folder hold code from these packages.\n', ...licences.sort()].join('\n');
}
