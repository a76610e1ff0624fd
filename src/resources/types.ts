import { choiceHint } from '../system/suggest.js';
import { planAnimation } from './animations/plan.js';
import { planBitmap, planMask, planPbi8, planPng } from './bitmaps/plan.js';
import { FieldError } from './findings.js';
import { planFont } from './fonts/plan.js';
import { copyJob, type Job, type JobRequest } from './job.js';
import { planVector } from './vectors/plan.js';

type Planner = (request: JobRequest) => Job;

const PLANNERS = new Map<string, Planner>([
  ['raw', copyJob],
  ['bitmap', planBitmap],
  ['png', planPng],
  ['pbi', planMask],
  ['pbi8', planPbi8],
  ['png-trans', planMask],
  ['font', planFont],
  ['pdc', planVector],
  ['svg', planVector],
  ['apng', planAnimation],
  ['gif', planAnimation],
]);

/** How resources of this type are converted. */
export function plannerFor(type: string): Planner {
  const planner = PLANNERS.get(type);
  if (planner) return planner;
  throw new FieldError('type', `"${type}" is not a resource type.`, choiceHint(type, [...PLANNERS.keys()]));
}
