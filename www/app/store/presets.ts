// The settings that the page's address gives, as in `?time=30`.

interface Numbers {
  time?: number;
  work?: number;
  seed?: number;
  threads?: number;
}

export interface Presets extends Numbers {
  /** The engine judges these two. */
  method?: string;
  methodSettings: Record<string, string>;
}

const RULES: Record<keyof Numbers, [test: (value: number) => boolean, wanted: string]> = {
  time: [(value) => value > 0 && Number.isFinite(value), 'a number of seconds above 0'],
  work: [(value) => Number.isSafeInteger(value) && value > 0, 'a whole number above 0'],
  seed: [(value) => Number.isSafeInteger(value) && value >= 0, 'a whole number'],
  threads: [(value) => Number.isSafeInteger(value) && value > 0, 'a whole number above 0'],
};

export function readPresets(query: string): { presets: Presets; warnings: string[] } {
  const parameters = new URLSearchParams(query);
  const presets: Presets = { method: parameters.get('method') ?? undefined, methodSettings: {} };
  const warnings: string[] = [];
  for (const [name, [test, wanted]] of Object.entries(RULES)) {
    const text = parameters.get(name);
    if (text === null) continue;
    if (text.trim() !== '' && test(Number(text))) presets[name as keyof Numbers] = Number(text);
    else warnings.push(`"${name}=${text}" in the address was ignored: it must be ${wanted}.`);
  }
  for (const text of parameters.getAll('set')) {
    const [, key, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
    if (key && value && presets.method !== undefined) presets.methodSettings[key] = value;
    else warnings.push(`"set=${text}" in the address was ignored: it must be KEY=VALUE, and go with a method.`);
  }
  return { presets, warnings };
}
