// The build that has nothing to do runs only this file, so it imports as little as it can.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageFile } from '../../package-root.js';
import { stateFolder, variantSuffix } from '../paths.js';
import type { BuildChoices, BuildResult } from '../types.js';
import { fileStamp, folderStamp } from './stamps.js';

export const RECORD_VERSION = 1;

type Stamps = readonly (readonly [name: string, stamp: string])[];

/** What a successful build read and wrote. While all of it is unchanged, its result stands. */
export interface BuildRecord {
  version: number;
  /** The tool, the project's place and the choices. */
  identity: string;
  /** Those that the bundle's name does not show. */
  choices: BuildChoices;
  volatile: boolean;
  variables: Stamps;
  files: Stamps;
  folders: Stamps;
  outputs: Stamps;
  result: BuildResult;
}

/** Changes whenever this tool is installed or rebuilt. */
export function toolIdentity(): string {
  return fileStamp(packageFile('dist', 'cli.js'));
}

export function buildIdentity(root: string, choices: BuildChoices): string {
  const { werror = false, sdk, scriptArguments = [] } = choices;
  return JSON.stringify([toolIdentity(), root, variantSuffix(choices), werror, sdk, scriptArguments]);
}

export function variableStamp(name: string): string {
  return name in process.env ? `=${process.env[name]}` : '';
}

export function recordPath(root: string, choices: BuildChoices): string {
  return join(stateFolder(root), `record${variantSuffix(choices)}.json`);
}

/** A record that is missing, damaged or of another version only means that there is work to do. */
export function readRecord(path: string): BuildRecord | undefined {
  try {
    const record: BuildRecord = JSON.parse(readFileSync(path, 'utf8'));
    const lists = [record.variables, record.files, record.folders, record.outputs];
    const isSound =
      lists.every((list) => list.every(([name]) => typeof name === 'string')) &&
      [record.result.usage, record.result.warnings].every(Array.isArray);
    return record.version === RECORD_VERSION && isSound ? record : undefined;
  } catch {
    return undefined;
  }
}

function hold(stamps: Stamps, stampNow: (name: string) => string): boolean {
  return stamps.every(([name, stamp]) => stampNow(name) === stamp);
}

/**
 * The last build's record, if building again would give the same. With `keepsVariables`, a variable that was set only
 * for that build, as in `CFLAGS=-DDEMO pebble build`, is taken to hold still.
 */
export function currentRecord(root: string, choices: BuildChoices, keepsVariables = false): BuildRecord | undefined {
  const record = readRecord(recordPath(root, choices));
  const counts = ([name]: Stamps[number]) => !keepsVariables || (name in process.env && name !== 'PATH');
  const stands =
    record?.identity === buildIdentity(root, choices) &&
    !record.volatile &&
    hold(record.variables.filter(counts), variableStamp) &&
    hold(record.files, fileStamp) &&
    hold(record.folders, folderStamp) &&
    hold(record.outputs, fileStamp);
  return stands ? { ...record, result: { ...record.result, upToDate: true } } : undefined;
}
