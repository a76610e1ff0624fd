import { choiceHint } from '../system/suggest.js';
import { FieldError } from './findings.js';
import { copyJob, type Job, type JobRequest } from './job.js';

type Planner = (request: JobRequest) => Job;

const PLANNERS = new Map<string, Planner>([['raw', copyJob]]);

/** How resources of this type are converted. */
export function plannerFor(type: string): Planner {
  const planner = PLANNERS.get(type);
  if (planner) return planner;
  throw new FieldError('type', `"${type}" is not a resource type.`, choiceHint(type, [...PLANNERS.keys()]));
}
