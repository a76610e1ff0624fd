import { PLATFORM_NAMES } from '../platforms.js';

export type JsonType = 'string' | 'integer' | 'boolean' | 'array' | 'object';

/** The part of JSON Schema that the `pebble` object needs. */
export interface Schema {
  type: JsonType | readonly JsonType[];
  description?: string;
  properties?: Readonly<Record<string, Schema>>;
  additionalProperties?: Schema;
  required?: readonly string[];
  items?: Schema;
  /** Values that editors offer. Others are allowed here, and judged by the code that uses them. */
  examples?: readonly string[];
  minimum?: number;
  maximum?: number;
}

const text = (description: string, examples?: readonly string[]): Schema => ({ type: 'string', description, examples });
const flag = (description: string): Schema => ({ type: 'boolean', description });
const whole = (description: string): Schema => ({ type: 'integer', description });
const list = (description: string, items: Schema): Schema => ({ type: 'array', description, items });

export const CAPABILITIES: readonly string[] = ['configurable', 'health', 'location'];

const platforms = (description: string): Schema => list(description, { type: 'string', examples: PLATFORM_NAMES });

const media: Schema = {
  type: 'object',
  required: ['type', 'name', 'file'],
  properties: {
    type: text('How the file is converted.', [
      'bitmap',
      'font',
      'raw',
      'png',
      'png-trans',
      'pbi',
      'pbi8',
      'pdc',
      'svg',
      'apng',
      'gif',
    ]),
    name: text('C sees the resource as RESOURCE_ID_<name>. A font takes its height from the number in its name.'),
    file: text('The path inside the resources folder, without ~tags.'),
    targetPlatforms: platforms('The platforms that get this resource. All of them when left out.'),
    aliases: list('More names for the same resource.', { type: 'string' }),
    menuIcon: flag("Whether this is the app's icon in the launcher, at most 25x25."),
    memoryFormat: text("A bitmap's form in the watch's memory.", [
      'Smallest',
      'SmallestPalette',
      '1Bit',
      '8Bit',
      '1BitPalette',
      '2BitPalette',
      '4BitPalette',
    ]),
    storageFormat: text("A bitmap's form in the resource pack.", ['pbi', 'png']),
    spaceOptimization: text('Whether a bitmap should spare storage or memory.', ['storage', 'memory']),
    characterRegex: text("A Python regular expression that picks a font's characters."),
    characterList: text("A JSON file that lists a font's code points."),
    trackingAdjust: whole("Pixels added between a font's characters."),
    compatibility: text('Renders a font as an old SDK did.', ['2.7']),
    compress: text("Compresses a font's glyphs.", ['RLE4']),
    extended: flag('Whether the font extends a system font.'),
    frameDuration: whole('Milliseconds for each frame of a sequence that is made from a folder of SVG files.'),
    playCount: whole('How many times a sequence plays.'),
    pixelHeight: whole("A font's height, in place of the number in its name."),
  },
};

const publishedMedia: Schema = {
  type: 'object',
  required: ['name'],
  properties: {
    name: text('C sees it as PUBLISHED_ID_<name>, and pins as app://images/<name>.'),
    id: { ...whole('Its number, which must stay the same across releases of the app.'), minimum: 0 },
    alias: text("The name of a package's published image to use."),
    glance: text('The resource that app glances show.'),
    timeline: {
      type: 'object',
      description: 'The resources that timeline pins show.',
      properties: { tiny: text('25x25.'), small: text('50x50.'), large: text('80x80.') },
    },
  },
};

const messageKeys: Schema = {
  type: ['array', 'object'],
  description: 'AppMessage keys: names to be numbered (NAME[n] takes n numbers), or names with their numbers.',
  items: { type: 'string' },
  additionalProperties: { type: 'integer', minimum: -0x8000_0000, maximum: 0xffff_ffff },
};

const shared: Record<string, Schema> = {
  uuid: text("The app's identity on the watch and in the app store. Packages have none."),
  sdkVersion: text('The generation of the SDK that the project is written for.', ['3']),
  projectType: text('What the project builds.', ['native', 'package', 'rocky']),
  targetPlatforms: platforms('The platforms to build for. All of them when left out.'),
  enableMultiJS: flag("Whether the phone's JavaScript is made of modules, bundled from one entry."),
  capabilities: list('What the phone app offers or asks the user for.', { type: 'string', examples: CAPABILITIES }),
  watchapp: {
    type: 'object',
    description: 'How the watch lists the app.',
    properties: {
      watchface: flag('Whether this is a watchface.'),
      hiddenApp: flag('Whether the launcher leaves it out.'),
      onlyShownOnCommunication: flag('Whether the launcher shows it only while its phone app is talking to it.'),
    },
  },
  main: {
    type: 'object',
    description: 'Entry scripts, as paths inside the project.',
    properties: { pkjs: text("The phone's script."), rockyjs: text("The watch's script of a Rocky.js project.") },
  },
  resources: {
    type: 'object',
    description: 'Images, fonts and data that go to the watch with the app, listed in its "media".',
    properties: {
      media: list('The resources, in the order of their ids.', media),
      publishedMedia: list('Images that app glances and timeline pins can name.', publishedMedia),
    },
  },
};

/** The `pebble` object of package.json. The reader checks against it, and schema/ is written from it. */
export const PEBBLE_OBJECT: Schema = {
  type: 'object',
  description: 'The Pebble app or package that this project builds. Other keys pass into appinfo.json.',
  properties: { displayName: text("The name in the watch's launcher."), messageKeys, ...shared },
};

const dependencies: Schema = { type: 'object', additionalProperties: { type: 'string' } };

/** The parts of package.json that are npm's, and that a build reads too. */
export const NPM_FIELDS: Schema = {
  type: 'object',
  properties: {
    name: { type: 'string' },
    version: { type: 'string' },
    author: { type: ['string', 'object'], properties: { name: { type: 'string' } } },
    dependencies,
    devDependencies: dependencies,
  },
};

export const APPINFO: Schema = {
  type: 'object',
  properties: {
    shortName: { type: 'string' },
    longName: { type: 'string' },
    companyName: { type: 'string' },
    versionLabel: { type: 'string' },
    appKeys: messageKeys,
    messageKeys,
    ...shared,
  },
};

/** The JSON Schema of a whole package.json, as editors take it. */
export function schemaText(): string {
  const document = {
    $schema: 'http://json-schema.org/draft-07/schema#',
    title: "A Pebble project's package.json",
    type: 'object',
    required: ['pebble'],
    properties: { ...NPM_FIELDS.properties, pebble: PEBBLE_OBJECT },
  };
  return `${JSON.stringify(document, null, 2)}\n`;
}

/** Where new projects keep their own copy, which still works when they move to another computer. */
export const SCHEMA_COPY = '.pebble/package.schema.json';
