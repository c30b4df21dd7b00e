import type { IncomingMessage, ServerResponse } from 'node:http';
import { overloaded } from '../gate.js';
import type { Refusal } from '../refusal.js';

const MAX_REQUESTS = 2_000;
/** Each may hold 8 MiB, and several times that while its form is made. */
const MAX_LARGE_UPLOADS = 32;
const LARGE_BYTES = 256 * 1024;

/** Counts what is in progress, so that overload gets a 503 and not all the memory. */
export class Load {
  #requests = 0;
  #largeUploads = 0;

  begin(): void {
    this.#requests++;
  }

  end(): void {
    this.#requests--;
  }

  assertBearable(): void {
    if (this.#requests > MAX_REQUESTS) throw overloaded();
  }

  /** Called before the body is read. */
  admitUpload({ headers }: IncomingMessage, response: ServerResponse): Refusal | undefined {
    if (Number(headers['content-length']) <= LARGE_BYTES) return undefined;
    if (this.#largeUploads >= MAX_LARGE_UPLOADS) return overloaded();
    this.#largeUploads++;
    response.once('close', () => this.#largeUploads--);
    return undefined;
  }
}
