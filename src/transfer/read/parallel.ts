// Converts the texts of a large import in batches, on all the cores.
import { availableParallelism } from 'node:os';
import type { Piscina } from 'piscina';
import { Refusal } from '../../refusal.js';
import { packagePath } from '../../package.js';
import { invalid } from './remarks.js';

/** The main thread mostly waits for them, so it needs no core of its own. */
const THREADS = Math.min(4, availableParallelism());
/** By default, each thread would take 48 MB for new objects. */
const THREAD_LIMITS = { maxYoungGenerationSizeMb: 16 };
const BATCH = { texts: 200, characters: 200_000 };
/** A thread takes about as long to start as converting these, so a small import starts none. */
const BATCHES_WITHOUT_THREADS = 6;

/** A module's default export. It gets what all the texts share, once in each thread, and returns their converter. */
export type MakeConverter<Shared, Input, Output> = (shared: Shared) => (input: Input) => Output;

/** What converting one text gave, or why it was refused. */
export type Outcome<Output> = { output: Output } | { refusal: string };

export interface Conversion<Shared, Input, Output> {
  /** The converter, and the path of its module below `dist/`. */
  make: MakeConverter<Shared, Input, Output>;
  module: string;
  /** Like the inputs and outputs, it is copied between threads, so it holds only data. */
  shared: Shared;
}

export function convertBatch<Input, Output>(
  convert: (input: Input) => Output,
  inputs: Input[],
): Outcome<Output>[] {
  return inputs.map((input) => {
    try {
      return { output: convert(input) };
    } catch (error) {
      // One text that overflows the stack or a string must not end the import.
      if (error instanceof RangeError) return { refusal: 'the text is too large or too deeply nested.' };
      if (!(error instanceof Refusal)) throw error;
      return { refusal: error.message };
    }
  });
}

/** Yields each input with its result, in their order. It reads only a few batches ahead. */
export async function* convertAll<Shared, Input extends { text: string }, Output>(
  inputs: AsyncIterable<Input> | Iterable<Input>,
  { make, module, shared }: Conversion<Shared, Input, Output>,
): AsyncGenerator<[Input, Output | Refusal]> {
  const convert = make(shared);
  const pending: { batch: Input[]; outcomes: Promise<Outcome<Output>[]> }[] = [];
  let pool: Pool | undefined;
  let count = 0;

  async function* finish(): AsyncGenerator<[Input, Output | Refusal]> {
    const { batch, outcomes } = pending.shift()!;
    for (const [i, outcome] of (await outcomes).entries())
      yield [batch[i]!, 'output' in outcome ? outcome.output : invalid(outcome.refusal)];
  }

  try {
    for await (const batch of batchesOf(inputs)) {
      if (++count > BATCHES_WITHOUT_THREADS) pool ??= await startPool(module, shared);
      const outcomes = pool
        ? (pool.run(batch) as Promise<Outcome<Output>[]>)
        : Promise.resolve(convertBatch(convert, batch));
      // A failure is thrown when its turn comes.
      outcomes.catch(() => undefined);
      pending.push({ batch, outcomes });
      if (pending.length > 2 * THREADS) yield* finish();
    }
    while (pending.length > 0) yield* finish();
  } finally {
    await pool?.threads.destroy();
  }
}

interface Pool {
  threads: Piscina;
  run: (batch: unknown[]) => Promise<unknown>;
}

async function startPool(module: string, shared: unknown): Promise<Pool> {
  const { Piscina } = await import('piscina');
  const threads = new Piscina({
    filename: packagePath('dist/transfer/read/parallel-worker.js'),
    workerData: { module: packagePath(`dist/${module}`), shared },
    minThreads: THREADS,
    maxThreads: THREADS,
    recordTiming: false,
    resourceLimits: THREAD_LIMITS,
  });
  // A thread that fails without a batch, as when it cannot start, tells only the pool. That fails every batch.
  let failure: Error | undefined;
  threads.on('error', (error: Error) => {
    failure ??= error;
    void threads.destroy();
  });
  const run: Pool['run'] = (batch) =>
    failure
      ? Promise.reject(failure)
      : threads.run(batch).catch((error: unknown) => Promise.reject(failure ?? (error as Error)));
  return { threads, run };
}

async function* batchesOf<Input extends { text: string }>(
  inputs: AsyncIterable<Input> | Iterable<Input>,
): AsyncGenerator<Input[]> {
  let [batch, characters]: [Input[], number] = [[], 0];
  for await (const input of inputs) {
    batch.push(input);
    characters += input.text.length;
    if (batch.length < BATCH.texts && characters < BATCH.characters) continue;
    yield batch;
    [batch, characters] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
