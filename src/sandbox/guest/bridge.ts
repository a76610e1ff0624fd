// Runs inside the sandbox.
import { BRIDGE_NAME, type Bridge, type Functions } from './contract.js';

const bridge: Bridge = Reflect.get(globalThis, BRIDGE_NAME);
Reflect.deleteProperty(globalThis, BRIDGE_NAME);

// Taken now, since old libraries replace the JSON object.
const { parse, stringify } = JSON;

/** The host's functions, to be called like local ones. */
export function hostFunctions<Host extends Functions<Host>>(): Host {
  const callerOf =
    (name: unknown) =>
    (...args: unknown[]): unknown => {
      const reply = bridge.callHost(stringify([name, ...args]));
      return reply === undefined ? undefined : parse(reply);
    };
  return new Proxy({}, { get: (_, name) => callerOf(name) }) as Host;
}

/** Offers the functions that `Sandbox.call` reaches. */
export function serve<Guest extends Functions<Guest>>(functions: Guest): void {
  bridge.serve((request) => {
    const [name, ...args]: [keyof Guest, ...never[]] = parse(request);
    return stringify(functions[name](...args));
  });
}
