// The validators of schema.js.

import type { ValidateFunction } from 'ajv';

export const isProject: ValidateFunction;
export const isChoices: ValidateFunction;
