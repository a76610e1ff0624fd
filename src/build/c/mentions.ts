import { PebbleError } from '../../errors.js';
import { archivedObjects } from '../../formats/ar.js';
import { readElf, SYMBOL_BINDING } from '../../formats/elf.js';
import type { JumpTableEntry } from '../../sdk/jump-table.js';

function globalNames(object: Buffer): string[] {
  return readElf(object)
    .symbols()
    .flatMap(({ name, binding }) => (binding === SYMBOL_BINDING.local ? [] : name));
}

/** The global symbols that an object or archive needs or defines. Undefined if only the linker can tell. */
export function mentionsOf(file: Buffer | undefined): readonly string[] | undefined {
  try {
    return file && (archivedObjects(file) ?? [file]).flatMap(globalNames);
  } catch (error) {
    if (error instanceof PebbleError) return undefined;
    throw error;
  }
}

/** Whether newlib or sdk/libc-support.c might call it. No standard C function that the watch has is in snake case. */
export function librariesMayCall({ name, kind }: JumpTableEntry): boolean {
  return kind === 'libc' || !name.includes('_') || name === 'app_log';
}
