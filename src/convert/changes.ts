import { existsSync, lstatSync, mkdirSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { PebbleError } from '../errors.js';
import { isInside } from '../project/script/paths.js';
import { explainFileError, renamePatiently, writeAtomically } from '../system/files.js';
import { isRecord, readJson } from '../system/json.js';

/** Paths are relative to the project. */
export interface Changes {
  /** New files, with their text. */
  created: ReadonlyMap<string, string>;
  /** Old files, with the names that they are kept under. */
  kept: ReadonlyMap<string, string>;
}

type Move = [from: string, to: string];

const STAGING = '.pebble-convert';
const JOURNAL = join(STAGING, 'moves.json');
const JOURNAL_VERSION = 1;

export const isTaken = (path: string): boolean => lstatSync(path, { throwIfNoEntry: false }) !== undefined;

export function hasUnfinishedChanges(root: string): boolean {
  return existsSync(join(root, JOURNAL));
}

/** No move replaces a file, so each can be undone, and one that is done already is skipped. */
function makeMoves(root: string, moves: readonly Move[]): void {
  const done: Move[] = [];
  const newFolders: string[] = [];
  for (const [from, to] of moves.map((move) => move.map((name) => join(root, name)) as Move)) {
    try {
      if (!isTaken(from) || isTaken(to)) continue;
      const folder = mkdirSync(dirname(to), { recursive: true });
      if (folder) newFolders.push(folder);
      renamePatiently(from, to);
      done.unshift([from, to]);
    } catch (error) {
      for (const [origin, moved] of done) renamePatiently(moved, origin);
      for (const folder of newFolders) rmSync(folder, { recursive: true, force: true });
      throw explainFileError(error, 'move', from);
    }
  }
}

function removeStaging(root: string): void {
  // The journal goes first: without the staged files it would describe half a conversion.
  for (const name of [JOURNAL, STAGING]) rmSync(join(root, name), { recursive: true, force: true });
}

/**
 * Makes all of the changes or none. Everything is written beside the project first, and then renamed into place in
 * an order that always leaves a project that builds. A journal lets the next run finish if this one is killed.
 */
export function applyChanges(root: string, { created, kept }: Changes): void {
  const movesFor = (name: string): Move[] => {
    const backup = kept.get(name);
    return [
      ...(backup ? [[name, backup] as Move] : []),
      ...(created.has(name) ? [[join(STAGING, name), name] as Move] : []),
    ];
  };
  const moves = [...new Set([...created.keys(), ...kept.keys()])].flatMap(movesFor);
  try {
    removeStaging(root);
    for (const [name, text] of created) writeAtomically(join(root, STAGING, name), text, { durable: true });
    writeAtomically(join(root, JOURNAL), JSON.stringify({ version: JOURNAL_VERSION, moves }), { durable: true });
    makeMoves(root, moves);
  } finally {
    removeStaging(root);
  }
}

/** Completes a conversion that was killed part-way, and tells whether there was one. */
export function finishChanges(root: string): boolean {
  const file = join(root, JOURNAL);
  const wasKilled = hasUnfinishedChanges(root);
  if (wasKilled) {
    const { value } = readJson(file);
    const isOwnPath = (name: unknown) => typeof name === 'string' && isInside(root, join(root, name));
    const moves = isRecord(value) && value.version === JOURNAL_VERSION ? value.moves : undefined;
    if (
      !Array.isArray(moves) ||
      !moves.every((move) => Array.isArray(move) && move.length === 2 && move.every(isOwnPath))
    ) {
      const hint = `Finish it with the release of pebble that began it, or remove ${STAGING}.`;
      throw new PebbleError('An unfinished conversion left this, in a form that is not known here.', {
        where: { file },
        hint,
      });
    }
    makeMoves(root, moves);
  }
  removeStaging(root);
  return wasKilled;
}
