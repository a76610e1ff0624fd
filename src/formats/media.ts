import type { SourceLocation } from '../errors.js';

/** One item of `resources.media`. Field types are checked on reading; their values, by the converters. */
export interface MediaEntry {
  type: string;
  name: string;
  /** Relative to the resources folder, without `~tags`. */
  file: string;
  targetPlatforms?: string[];
  aliases?: string[];
  menuIcon?: boolean;
  memoryFormat?: string;
  storageFormat?: string;
  spaceOptimization?: string;
  characterRegex?: string;
  characterList?: string;
  trackingAdjust?: number;
  compatibility?: string;
  compress?: string;
  extended?: boolean;
  pixelHeight?: number;
  /** Of a `pdc` sequence, in milliseconds. */
  frameDuration?: number;
  /** Of a `pdc` sequence or an `apng`. 0 is for ever. */
  playCount?: number;
}

/** One item of `resources.publishedMedia`: icons that glances and timeline pins name. */
export interface PublishedMediaEntry {
  name: string;
  id?: number;
  alias?: string;
  glance?: string;
  timeline?: { tiny?: string; small?: string; large?: string };
}

/** A project's resources as its manifest declares them. */
export interface ResourceDeclarations {
  /** Absolute path of the resources folder. */
  folder: string;
  media: readonly MediaEntry[];
  publishedMedia: readonly PublishedMediaEntry[];
  /** Where a value stands in the manifest, such as `locate(['media', 2, 'file'])`. */
  locate(path: readonly (string | number)[]): SourceLocation;
}

/** A resource in the form that the watch reads. */
export interface ConvertedResource {
  name: string;
  aliases: readonly string[];
  data: Buffer;
}
