import { setImmediate as breathe } from 'node:timers/promises';

/** The characters that are encoded without a pause for other requests. A page can have twenty times as many. */
export const SLICE = 2_000_000;

export async function* slicesOf(text: string): AsyncGenerator<Buffer> {
  for (let start = 0; start < text.length;) {
    await breathe();
    const end = start + SLICE + (/[\udc00-\udfff]/.test(text.charAt(start + SLICE)) ? 1 : 0);
    yield Buffer.from(text.slice(start, end));
    start = end;
  }
}

export async function bytesOf(text: string): Promise<Buffer> {
  const slices: Buffer[] = [];
  for await (const slice of slicesOf(text)) slices.push(slice);
  return Buffer.concat(slices);
}
