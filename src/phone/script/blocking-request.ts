// The process behind performBlockingRequest: a request on standard input, its outcome on standard output.
import { json } from 'node:stream/consumers';
import type { HttpRequest } from '../guest/contract.js';
import type { NetworkPolicy } from '../network.js';
import { performRequest } from './http.js';

const { request, policy } = (await json(process.stdin)) as { request: HttpRequest; policy: NetworkPolicy };
process.stdout.write(JSON.stringify(await performRequest(request, policy)), () => process.exit(0));
