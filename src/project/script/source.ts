import { PebbleError, type SourceLocation } from '../../errors.js';
import { locationAt } from '../../system/json.js';
import { decodeText } from '../../system/text.js';
import type { Survey } from '../survey.js';

const MAX_SCRIPT_BYTES = 1024 * 1024;

/** The text of a build script. */
export interface Source {
  file: string;
  text: string;
}

export function placeIn({ file, text }: Source, offset: number): SourceLocation {
  return locationAt(file, text, offset);
}

/** Old scripts have names in their comments that were saved in a legacy code page. Only there is that harmless. */
function withoutLegacyComments(bytes: Buffer): Buffer {
  const text = bytes.toString('latin1');
  if (text.includes('\0')) return bytes;
  return Buffer.from(
    text.replace(/^[ \t]*#.*/gm, (comment) => comment.replace(/[\x80-\xff]/g, '?')),
    'latin1',
  );
}

export function readSource(survey: Survey, file: string): Source {
  const bytes = survey.read(file);
  if (bytes.length > MAX_SCRIPT_BYTES) {
    throw new PebbleError('This build script is over 1 MB.', {
      where: { file },
      hint: 'Check that it is the right file.',
    });
  }
  try {
    return { file, text: decodeText(bytes, file) };
  } catch {
    return { file, text: decodeText(withoutLegacyComments(bytes), file) };
  }
}
