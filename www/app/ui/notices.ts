// The engine's notices as text.

import type { Notice } from '../../../sdk/engine/types';

export const noticeText = ({ place, message }: Notice): string =>
  place === undefined ? message : `${place}: ${message}`;
