import type { Api } from '../../runtime/api.js';
import { bitmapsApi } from './bitmaps.js';
import { contextApi } from './context.js';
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
  Fonts: fontsApi,
  'Text layout': textApi,
};
