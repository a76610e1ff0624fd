import type { NoteLoss } from './losses.js';
import { MAX_CHARACTERS, type SvgDocument, type SvgElement, tooComplex } from './xml.js';

/** Comparisons of a selector with an element, in one drawing. */
const MAX_COMPARISONS = 5_000_000;
const MAX_VALUE_LENGTH = 1000;
const INHERITED = [
  'color',
  'fill',
  'fill-opacity',
  'fill-rule',
  'marker',
  'marker-end',
  'marker-mid',
  'marker-start',
  'paint-order',
  'stroke',
  'stroke-dasharray',
  'stroke-opacity',
  'stroke-width',
  'visibility',
] as const;
const NOT_INHERITED = [
  'clip-path',
  'display',
  'filter',
  'mask',
  'opacity',
  'stop-color',
  'stop-opacity',
  'transform',
  'transform-origin',
  'vector-effect',
] as const;
const PROPERTIES = [...INHERITED, ...NOT_INHERITED];

export type Property = (typeof PROPERTIES)[number];
export type Style = Partial<Record<Property, string>>;

interface Declarations {
  normal: Style;
  important: Style;
}

/** A name, classes and ids that one element must all have. */
interface Compound {
  parts: string[];
  /** The compound to its left must be its parent, not just an ancestor. */
  isChild: boolean;
}

interface Rule extends Declarations {
  /** From the styled element outwards. */
  selector: Compound[];
  specificity: number;
}

function parseDeclarations(text: string): Declarations {
  const declarations: Declarations = { normal: {}, important: {} };
  for (const declaration of text.split(';')) {
    const colon = declaration.indexOf(':');
    const name = declaration.slice(0, colon).trim().toLowerCase();
    const [value = '', flag] = declaration.slice(colon + 1).split('!');
    const property = PROPERTIES.find((known) => known === name);
    if (property) declarations[flag ? 'important' : 'normal'][property] = value.trim();
  }
  return declarations;
}

function parseSelector(text: string): Compound[] | undefined {
  if (/[[:+~]/.test(text)) return undefined;
  const words = text.match(/>|[^\s>]+/g) ?? [];
  const compounds = words.flatMap((word, index) =>
    word === '>' ? [] : [{ parts: [...(word.match(/[.#]?[^.#*]+/g) ?? [])], isChild: words[index - 1] === '>' }],
  );
  return compounds.length > 0 ? compounds.reverse() : undefined;
}

function specificityOf(selector: readonly Compound[]): number {
  const weights = selector.flatMap(({ parts }) => parts.map((part) => ({ '#': 1e6, '.': 1e3 })[part[0] ?? ''] ?? 1));
  return weights.reduce((sum, weight) => sum + weight, 0);
}

/** The outermost `selectors { declarations }` of a style sheet. */
function* blocksOf(sheet: string): Generator<[selectors: string, body: string]> {
  const css = sheet.replace(/\/\*.*?(\*\/|$)/gs, '');
  let [depth, start, body] = [0, 0, 0];
  for (const { 0: mark, index } of css.matchAll(/[{};]/g)) {
    if (mark === '{' && depth++ === 0) body = index;
    if (mark === '}' && depth > 0 && --depth === 0) yield [css.slice(start, body).trim(), css.slice(body + 1, index)];
    if (depth === 0) start = index + 1;
  }
}

/** Works out what attributes, style sheets and `style` say of each element. */
export class Styles {
  private readonly rules: Rule[] = [];
  private readonly known = new Map<SvgElement, Style>();
  private readonly labels = new Map<SvgElement, Set<string>>();
  private comparisons = 0;

  constructor({ elements }: SvgDocument, noteLoss: NoteLoss) {
    let length = 0;
    for (const sheet of elements.filter(({ name }) => name === 'style')) {
      for (const [selectors, body] of blocksOf(sheet.text)) {
        if (selectors.startsWith('@')) continue;
        length += 2 + selectors.length + body.length;
        if (length > MAX_CHARACTERS) throw tooComplex('it has too many style rules', sheet.where);
        const declarations = parseDeclarations(body);
        for (const selector of selectors.split(',').map(parseSelector)) {
          if (selector) this.rules.push({ ...declarations, selector, specificity: specificityOf(selector) });
          else noteLoss('selectors', sheet);
        }
      }
    }
    this.rules.sort((a, b) => a.specificity - b.specificity);
  }

  /** An element's style, under a parent (or a `use`) that has the style `outer`. */
  of(element: SvgElement, outer: Style = {}): Style {
    const own = this.known.get(element) ?? this.declared(element);
    this.known.set(element, own);
    const style: Style = {};
    for (const property of INHERITED) style[property] = outer[property];
    for (const [property, value] of Object.entries(own) as [Property, string][]) {
      style[property] = value === 'inherit' || value === '' ? outer[property] : value;
    }
    return style;
  }

  private declared(element: SvgElement): Style {
    const style: Style = {};
    for (const property of PROPERTIES) {
      const value = element.attributes[property];
      if (value !== undefined) style[property] = value.trim();
    }
    const matching = this.rules.filter(({ selector }) => this.matches(selector, 0, element));
    const sources = [...matching, parseDeclarations(element.attributes.style ?? '')];
    for (const level of ['normal', 'important'] as const) {
      for (const source of sources) Object.assign(style, source[level]);
    }
    if (Object.values(style).every((value) => value.length <= MAX_VALUE_LENGTH)) return style;
    throw tooComplex(`a style or transform has over ${MAX_VALUE_LENGTH} characters`, element.where);
  }

  private labelsOf(element: SvgElement): Set<string> {
    const { id, class: classes = '' } = element.attributes;
    const labels =
      this.labels.get(element) ?? new Set([element.name, `#${id}`, ...classes.split(/\s+/).map((name) => `.${name}`)]);
    this.labels.set(element, labels);
    return labels;
  }

  private matches(selector: readonly Compound[], position: number, element: SvgElement): boolean {
    const { parts, isChild } = selector[position] as Compound;
    this.comparisons += 1 + parts.length;
    if (this.comparisons > MAX_COMPARISONS) throw tooComplex('it has too many style rules', element.where);
    const labels = this.labelsOf(element);
    if (!parts.every((part) => labels.has(part))) return false;
    if (position === selector.length - 1) return true;
    for (let outer = element.parent; outer; outer = isChild ? undefined : outer.parent) {
      if (this.matches(selector, position + 1, outer)) return true;
    }
    return false;
  }
}
