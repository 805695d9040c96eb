// What a strict compiler must accept, and what it must not.

import { type JobInput, NoPrice, type Solution, check, nest, quote, read, verify, write } from 'nestling';

const job: JobInput = {
  version: 1,
  stock: [{ id: 'roll', width: 100 }],
  parts: [
    {
      id: 'wedge',
      rotations: 'free',
      outline: [
        [0, 0],
        [80, 0, 0.2],
        [0, 50],
      ],
    },
  ],
};

export async function use(signal: AbortSignal): Promise<unknown[]> {
  const reading = await read({ name: 'part.dxf', bytes: new Uint8Array() }, { sheet: { length: 9, width: 9 }, signal });
  const gap: number = reading.job.gap;
  const solution: Solution = await nest(job, { seconds: 1, signal, onProgress: ({ share }) => share.toFixed() });
  const placed: number = (await check(reading.job, solution)).figures.placed;
  const text: string | undefined = (await write(job, solution, { format: 'dxf' })).files[0]?.text;
  const total: number | string = await quote(job, { currency: 'EUR', cut_per_m: '1.50' }).then(
    ({ total }) => total,
    (error: unknown) => (error instanceof NoPrice ? error.unplaced.map(({ reason }) => reason).join() : 'failed'),
  );
  const valid: boolean = (await verify('{}', [], { version: 1, currency: 'EUR', materials: [] })).valid;

  // @ts-expect-error: no such unit.
  await nest({ ...job, units: 'furlong' });
  // @ts-expect-error: no such format.
  await write(job, solution, { format: 'pdf' });
  // @ts-expect-error: prices need a currency.
  await quote(job, {});
  // @ts-expect-error: no such field.
  return [gap, placed, text, total, valid, solution.sheets];
}
