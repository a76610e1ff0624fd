import { SaxesParser } from 'saxes';
import { messageOf, PebbleError, type SourceLocation } from '../../errors.js';
import { wrongKindMessage } from '../../formats/file-kind.js';
import { decodeText } from '../../system/text.js';

const MAX_ELEMENTS = 50_000;
export const MAX_NESTING = 100;
/** Of an attribute other than an embedded file, and of all style rules together. */
export const MAX_CHARACTERS = 500_000;
const MAX_MEGABYTES = 16;
/** Illustrator's entities are addresses and short styles. None may refer to another. */
const ENTITY = /<!ENTITY\s+([\w.-]+)\s+(?:"([^"&<]{0,500})"|'([^'&<]{0,500})')/g;
const MAX_ENTITY_USES = 50_000;

export interface SvgElement {
  /** Without the `svg:` prefix that some editors write. */
  name: string;
  attributes: Readonly<Record<string, string | undefined>>;
  children: SvgElement[];
  parent?: SvgElement;
  text: string;
  where: SourceLocation;
}

export interface SvgDocument {
  root: SvgElement;
  /** In document order. */
  elements: readonly SvgElement[];
  byId: ReadonlyMap<string, SvgElement>;
}

export function tooComplex(reason: string, where: SourceLocation): PebbleError {
  return new PebbleError(`The drawing is too complex: ${reason}.`, {
    where,
    hint: 'Simplify it, and export it again.',
  });
}

function textOf(bytes: Buffer, file: string): string {
  const declared = /^\s*<\?xml[^>]*encoding=["'](iso-8859|windows|latin|shift_jis|us-ascii)/i;
  // Only names and comments are ever outside ASCII, so a declared code page need not be decoded exactly.
  if (declared.test(bytes.toString('latin1', 0, 200))) return bytes.toString('latin1');
  const start = bytes.toString('latin1', 0, 200).replaceAll('\0', '');
  if (/^[\xef\xbb\xbf\xfe\xff\s]*</.test(start)) return decodeText(bytes, file);
  throw new PebbleError(wrongKindMessage(bytes, 'an SVG image'), {
    where: { file },
    hint: 'Export it as plain, uncompressed SVG. A finished .pdc file has the type "raw".',
  });
}

function parseElements(text: string, file: string): SvgElement[] {
  const parser = new SaxesParser();
  const elements: SvgElement[] = [];
  const open: SvgElement[] = [];
  // XML allows nothing before its declaration, but hand-edited files have blank lines there.
  const skipped = text.slice(0, text.length - text.trimStart().length).split('\n').length - 1;
  const here = () => ({ file, line: parser.line + skipped });
  let where = here();
  parser.on('doctype', (doctype) => {
    for (const [, name = '', double, single] of doctype.matchAll(ENTITY))
      parser.ENTITIES[name] = double ?? single ?? '';
    if (doctype.includes('<!ENTITY') && text.split('&', MAX_ENTITY_USES).length === MAX_ENTITY_USES) {
      throw tooComplex(`it uses entities over ${MAX_ENTITY_USES} times`, here());
    }
  });
  parser.on('opentagstart', () => {
    where = here();
  });
  parser.on('opentag', ({ name, attributes }) => {
    const [long] =
      Object.entries(attributes).find(([key, value]) => value.length > MAX_CHARACTERS && !key.endsWith('href')) ?? [];
    if (long) throw tooComplex(`a "${long}" has over ${MAX_CHARACTERS} characters`, where);
    const parent = open.at(-1);
    const element = { name: name.replace(/^svg:/, ''), attributes, children: [], parent, text: '', where };
    parent?.children.push(element);
    if (elements.push(element) > MAX_ELEMENTS) throw tooComplex(`it has over ${MAX_ELEMENTS} elements`, where);
    if (open.push(element) > MAX_NESTING) throw tooComplex(`it nests over ${MAX_NESTING} deep`, where);
  });
  parser.on('closetag', () => open.pop());
  for (const event of ['text', 'cdata'] as const) {
    parser.on(event, (content) => {
      const element = open.at(-1);
      if (element?.name === 'style') element.text += content;
    });
  }
  parser.on('error', (error) => {
    const reason = messageOf(error).replace(/^\d+:\d+: |\.$/g, '');
    const hint = 'Mend it there, or export it again.';
    throw new PebbleError(`It is not valid XML: ${reason}.`, { where: { ...here(), column: parser.column }, hint });
  });
  parser.write(text.trimStart()).close();
  return elements;
}

export function parseSvg(bytes: Buffer, file: string): SvgDocument {
  if (bytes.length > MAX_MEGABYTES * 2 ** 20) throw tooComplex(`it is over ${MAX_MEGABYTES} MB`, { file });
  const elements = parseElements(textOf(bytes, file), file);
  const [root] = elements;
  if (root?.name !== 'svg') {
    throw new PebbleError(wrongKindMessage(bytes, 'an SVG image'), {
      where: { file },
      hint: 'Export it as plain SVG.',
    });
  }
  const byId = new Map(elements.toReversed().map((element) => [element.attributes.id ?? '', element]));
  byId.delete('');
  return { root, elements, byId };
}

/** The element that `url(#id)` or `#id` names. */
export function referredTo({ byId }: SvgDocument, reference: string | undefined): SvgElement | undefined {
  return byId.get(reference?.match(/^(?:url\(\s*["']?)?#([^"')]+)/)?.[1]?.trim() ?? '');
}

export function linkOf({ attributes }: SvgElement): string | undefined {
  return attributes.href ?? attributes['xlink:href'];
}
