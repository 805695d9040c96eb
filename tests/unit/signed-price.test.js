// A signed price is kept in carts and orders, so its text and its signature stay as they are.

import { createHmac } from 'node:crypto';

import { expect, test } from 'vitest';

import { priceOf, signed } from '../../sdk/npm/service/signed-price.ts';
import STORED from '../fixtures/pricing/signed-price-v1.json';

const { secret, form, materials, answer } = STORED;
const { payload, signature, price } = answer;

test('a price of version 1 is checked and opened as docs/cart.md says', () => {
  expect(createHmac('sha256', secret).update(payload).digest('hex')).toBe(signature);
  expect(JSON.parse(Buffer.from(payload, 'base64'))).toEqual({ ...price, version: 1 });
});

test('the same order gets the same id, payload and signature', () => {
  const files = form.files.map(({ name, text }) => ({ name, bytes: Buffer.from(text) }));
  const accepted = { quote: JSON.parse(form.order).quote, materials };
  const again = priceOf({ ...form, files }, accepted, answer.cutting_files, price.expires);
  expect(signed(again, secret)).toEqual({ payload, signature });
});
