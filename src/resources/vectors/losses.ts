import type { Warn } from '../../errors.js';
import type { SvgElement } from './xml.js';

/** What SVG has and PDC lacks: what becomes of it, and what the artist can do. */
const LOSSES = {
  text: ['PDC cannot show text, so it is left out.', 'Convert the text to paths (outlines) before exporting.'],
  images: [
    'PDC cannot show embedded images, so they are left out.',
    'Trace the image, or make it a "bitmap" resource.',
  ],
  gradients: ['PDC cannot show gradients, so each becomes its average colour.', 'Use flat colours.'],
  patterns: ['PDC cannot show patterns, so they are left out.', 'Use flat colours.'],
  opacity: ['PDC cannot show partial opacity: a shape is solid from 50%, and left out below.', 'Use solid colours.'],
  clipping: ['PDC cannot show clip paths, so shapes are drawn whole.', 'Cut the shapes themselves.'],
  masks: [
    'PDC cannot show masks, so shapes are drawn whole.',
    'Cut the shapes themselves, and centre strokes on their paths.',
  ],
  filters: ['PDC cannot show filters such as blur and shadow, so they are left out.', 'Remove the effects.'],
  dashes: ['PDC cannot show dashes, so those strokes are solid.', 'Convert the strokes to paths.'],
  markers: ['PDC cannot show markers such as arrowheads, so they are left out.', 'Convert the strokes to paths.'],
  animation: ['PDC cannot show SVG animation, so it is left out.', 'Export a folder of frames.'],
  selectors: [
    'Style rules that select by attribute, sibling or pseudo-class are left out.',
    'Use classes or inline styles.',
  ],
  colors: ['A colour is not understood, so it is drawn black.', 'Write colours like #ff5500.'],
  links: ['It refers to something that is not in the file, which is left out.', 'Embed or unlink it before exporting.'],
} as const;

export type Loss = keyof typeof LOSSES;
export type NoteLoss = (loss: Loss, element: SvgElement) => void;

/** Warns of each kind of loss once, where it first occurs. */
export function lossReporter(warn: Warn): NoteLoss {
  const seen = new Set<Loss>();
  return (loss, { where }) => {
    const [message, hint] = LOSSES[loss];
    if (!seen.has(loss)) warn({ message, hint, where });
    seen.add(loss);
  };
}
