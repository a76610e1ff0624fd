import assert from 'node:assert/strict';
import { test } from 'node:test';
import { stm32Crc } from '../../src/formats/crc.js';

test('the CRC matches the check values, short tails included', () => {
  assert.equal(stm32Crc(Buffer.from('123456789')), 0xaff19057);
  assert.equal(stm32Crc(Buffer.from('fefffeff88', 'hex')), 0x495e02ca);
  assert.equal(stm32Crc(Buffer.alloc(0)), 0xffffffff);
});
