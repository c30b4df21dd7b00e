// What each thread of `parallel.ts` runs.
import { pathToFileURL } from 'node:url';
import { workerData } from 'piscina';
import { convertBatch, type MakeConverter, type Outcome } from './parallel.js';

const { module, shared } = workerData as { module: string; shared: unknown };
const { default: make } = (await import(pathToFileURL(module).href)) as {
  default: MakeConverter<unknown, unknown, unknown>;
};
const convert = make(shared);

export default (inputs: unknown[]): Outcome<unknown>[] => convertBatch(convert, inputs);
