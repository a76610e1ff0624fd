import type { AnyNode, CallExpression, Identifier, MemberExpression } from 'acorn';
import type { Problem } from '../../errors.js';
import { nearest } from '../../system/suggest.js';
import { unguardedBuiltIns } from './built-in-uses.js';
import { NEWER_GLOBALS } from './newer-built-ins.js';
import { isAssigned, isTypeofOperand, propertyName, type ScriptSurvey } from './survey.js';

const words = (text: string): string[] => text.trim().split(/\s+/);

const WATCH_GLOBALS = words(`
  Array Boolean Date Error EvalError Function Infinity JSON Math NaN Number Object RangeError ReferenceError RegExp
  String SyntaxError TypeError URIError _rocky clearInterval clearTimeout console decodeURI decodeURIComponent
  encodeURI encodeURIComponent escape eval isFinite isNaN parseFloat parseInt setInterval setTimeout undefined unescape`);
const MODULE_NAMES = words('exports module require arguments');
const PHONE_GLOBALS = words('Pebble WebSocket XMLHttpRequest fetch localStorage navigator');

const LISTENER_METHODS = words('on off addEventListener removeEventListener');
const ROCKY_MEMBERS = [
  ...LISTENER_METHODS,
  ...words('postMessage requestDraw userPreferences watchInfo CanvasElement CanvasRenderingContext2D Event'),
];
const EVENTS = words(`
  draw secondchange minutechange hourchange daychange memorypressure
  message postmessageconnected postmessagedisconnected postmessageerror`);
const CONSOLE_METHODS = words('log warn error');

function didYouMean(typed: string, known: Iterable<string>): string | undefined {
  const guess = nearest(typed, known);
  return guess && `Did you mean "${guess}"?`;
}

const isIdentifier = (node: AnyNode): node is Identifier => node.type === 'Identifier';

function unknownGlobals(survey: ScriptSurvey, provided: ReadonlySet<string>): Problem[] {
  const known = new Set([...WATCH_GLOBALS, ...MODULE_NAMES, ...provided]);
  const identifiers = survey.nodes.filter(isIdentifier);
  const declared = identifiers.filter((node) => !survey.globals.has(node));
  return identifiers
    .filter((node) => survey.globals.has(node) && !known.has(node.name))
    .map((node) => {
      const { name } = node;
      const hint =
        (name === 'rocky' && "Start the file with: var rocky = require('rocky');") ||
        (PHONE_GLOBALS.includes(name) &&
          'Only the phone has it. Use it in src/pkjs, and send the result with postMessage.') ||
        (NEWER_GLOBALS.has(name) && "The watch's engine has only what ES5 has.") ||
        (declared.some((each) => each.name === name) && 'If it belongs to another function, pass it in.') ||
        didYouMean(name, [...known, ...declared.map((each) => each.name)]) ||
        'Declare it with `var`, or require the module that has it.';
      return { message: `"${name}" is not defined on the watch.`, where: survey.placeOf(node), hint };
    });
}

/** The names that a script gives to `require('rocky')`. */
function rockyNames({ nodes }: ScriptSurvey): string[] {
  const isRocky = (node?: AnyNode | null) => node?.type === 'Literal' && node.value === 'rocky';
  return nodes.flatMap((node) => {
    if (node.type === 'ImportDeclaration' && isRocky(node.source)) {
      return node.specifiers.filter(({ type }) => type !== 'ImportSpecifier').map(({ local }) => local.name);
    }
    const isRequire = node.type === 'VariableDeclarator' && node.init?.type === 'CallExpression';
    return isRequire && isRocky((node.init as CallExpression).arguments[0]) && isIdentifier(node.id)
      ? node.id.name
      : [];
  });
}

function unknownMembers(survey: ScriptSurvey): Problem[] {
  const owners = new Map([...rockyNames(survey), '_rocky'].map((name) => [name, ROCKY_MEMBERS]));
  owners.set('console', CONSOLE_METHODS);
  const members = survey.nodes.filter((node): node is MemberExpression => propertyName(node) !== undefined);
  const added = new Set(members.filter((node) => isAssigned(node, survey)).map(propertyName));
  return members.flatMap((node): Problem | [] => {
    const [owner, name] = [isIdentifier(node.object) ? node.object.name : '', propertyName(node) ?? ''];
    const known = owners.get(owner);
    if (!known || added.has(name) || isTypeofOperand(node, survey)) return [];
    if (!known.includes(name)) {
      const hint = didYouMean(name, known) ?? `It has: ${known.join(', ')}.`;
      return { message: `On the watch, ${owner} has no "${name}".`, where: survey.placeOf(node.property), hint };
    }
    const call = survey.parentOf(node);
    const event = call?.type === 'CallExpression' && LISTENER_METHODS.includes(name) ? call.arguments[0] : undefined;
    if (event?.type !== 'Literal' || EVENTS.includes(String(event.value))) return [];
    const hint = didYouMean(String(event.value), EVENTS) ?? `The events are: ${EVENTS.join(', ')}.`;
    return { message: `The watch has no "${event.value}" event.`, where: survey.placeOf(event), hint };
  });
}

/** What would fail on the watch, where an error shows neither file nor line. Only a name that is not defined is certain. */
export function checkRocky(surveys: readonly ScriptSurvey[]): { errors: Problem[]; warnings: Problem[] } {
  const provided = surveys.flatMap((survey) =>
    [...survey.globals]
      .filter((node) => isAssigned(node, survey) || isTypeofOperand(node, survey))
      .filter(isIdentifier),
  );
  const names = new Set(provided.map(({ name }) => name));
  const newer = [...unguardedBuiltIns(surveys)].map(([name, where]) => ({
    message: `The watch lacks ${name}.`,
    where,
    hint: 'Its engine has only what ES5 has. Syntax is rewritten for it, but built-ins are not added.',
  }));
  const errors = surveys.flatMap((survey) => unknownGlobals(survey, names));
  const isError = ({ where }: Problem) => errors.some((error) => JSON.stringify(error.where) === JSON.stringify(where));
  return { errors, warnings: [...surveys.flatMap(unknownMembers), ...newer.filter((each) => !isError(each))] };
}
