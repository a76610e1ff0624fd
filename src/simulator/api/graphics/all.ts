import type { Api } from '../../runtime/api.js';
import { bitmapSequencesApi } from './bitmap-sequences.js';
import { bitmapsApi } from './bitmaps.js';
import { contextApi } from './context.js';
import { drawCommandsApi } from './draw-commands.js';
import { fontsApi } from './fonts.js';
import { geometryApi } from './geometry.js';
import { pathsApi } from './paths.js';
import { shapesApi } from './shapes.js';
import { textApi } from './text.js';

export const GRAPHICS_AREAS: Readonly<Record<string, Api>> = {
  'Geometry and colours': geometryApi,
  'Drawing state and frame buffer': contextApi,
  Shapes: shapesApi,
  Paths: pathsApi,
  Bitmaps: bitmapsApi,
  'Animated bitmaps (APNG)': bitmapSequencesApi,
  'Draw commands (PDC)': drawCommandsApi,
  Fonts: fontsApi,
  'Text layout': textApi,
};
