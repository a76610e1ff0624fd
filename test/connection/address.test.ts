import assert from 'node:assert/strict';
import { test } from 'node:test';
import { formatAddress, parseAddress } from '../../src/connection/address.js';

test('addresses are read with or without a port, IPv6 too', () => {
  const cases = {
    phone: 'phone:9000',
    '10.0.0.2:81': '10.0.0.2:81',
    ':5': 'localhost:5',
    '::1': '[::1]:9000',
    '[::1]': '[::1]:9000',
    '[fe80::1]:81': '[fe80::1]:81',
  };
  for (const [text, address] of Object.entries(cases)) assert.equal(formatAddress(parseAddress(text, 9000)), address);
  for (const text of ['a:b', 'a:0', 'a:65536', '[a]:1', 'http://a', 'a b'])
    assert.throws(() => parseAddress(text, 9000), /is not an address/);
});
