import { PebbleError } from '../errors.js';
import { readApng } from '../formats/apng.js';
import { readFont } from '../formats/font.js';
import { readPbi } from '../formats/pbi.js';
import { PLAY_FOR_EVER, readPdcImage, readPdcSequence } from '../formats/pdc.js';
import { imageSizeOf, type ResourceKind, resourceKindOf } from '../formats/resource-kind.js';
import { readWatchPng } from '../formats/watch-png.js';

/** What a converted resource's bytes say about it. */
export interface ResourceFacts {
  kind: ResourceKind;
  size: number;
  width?: number;
  /** Of an image, or of a font's line. */
  height?: number;
  memoryFormat?: string;
  frames?: number;
  /** 0 is for ever. */
  playCount?: number;
  shapes?: number;
  characters?: number;
  /** Why the watch could not use it as what it seems to be. */
  problem?: string;
}

const DETAILS: Partial<Record<ResourceKind, (data: Buffer) => Partial<ResourceFacts>>> = {
  png: (data) => ({ memoryFormat: readWatchPng(data).format }),
  pbi: (data) => ({ memoryFormat: readPbi(data).format }),
  apng: (data) => {
    const { frames, playCount } = readApng(data);
    return { frames: frames.length, playCount };
  },
  font: (data) => {
    const { height, glyphs } = readFont(data);
    return { height, characters: new Map(glyphs).size };
  },
  'pdc-image': (data) => ({ shapes: readPdcImage(data).commands.length }),
  'pdc-sequence': (data) => {
    const { frames, playCount } = readPdcSequence(data);
    return { frames: frames.length, playCount: playCount === PLAY_FOR_EVER ? 0 : playCount };
  },
};

export function describeResource(data: Buffer): ResourceFacts {
  const kind = resourceKindOf(data);
  const facts = { kind, size: data.length, ...imageSizeOf(data) };
  try {
    return { ...facts, ...DETAILS[kind]?.(data) };
  } catch (error) {
    if (!(error instanceof PebbleError)) throw error;
    return { ...facts, problem: error.message };
  }
}
