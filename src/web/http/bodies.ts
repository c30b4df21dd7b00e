// Reading request bodies, so that neither many large ones nor stalled ones can hold the server up.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { Refusal } from '../../refusal.js';
import { overloaded } from '../../semaphore.js';

export const MAX_FORM_BYTES = 64 * 1024;
export const MAX_LARGE_FORM_BYTES = 8 * 1024 * 1024;
/** A body of up to this size never waits, and does not count. */
const FREE_BYTES = 256 * 1024;
/** What the larger ones may hold together, from their first byte until their response has gone. */
const BUDGET_BYTES = 32 * 1024 * 1024;
const MAX_LARGE_BODIES = 1_000;
/** A client that moves fewer bytes than this for so many seconds has stalled. */
const STALL = { bytes: 8 * 1024, seconds: 15, secondsWhileOthersWait: 3 };

function tooLarge(): Refusal {
  return new Refusal(
    'too-large',
    'A request can have at most 8 MiB if it holds an article or the logo and icon, and 64 KiB otherwise.',
  );
}

interface Transfer {
  request: IncomingMessage;
  response: ServerResponse;
  held: number;
  /** Set while it waits for room in the budget. */
  resume?: () => void;
  /** The socket's count of bytes when it last made progress, and the seconds since. */
  moved: number;
  idleSeconds: number;
}

/**
 * Bodies are charged for the bytes that have come, not those announced, so a stalled one takes nobody's room.
 * Past the budget they wait unread, which loses nothing. One at a time may then go on, or none would ever finish.
 */
export class BodyReader {
  readonly #transfers = new Set<Transfer>();
  #overdrawing: Transfer | undefined;
  #timer: NodeJS.Timeout | undefined;

  async read(request: IncomingMessage, response: ServerResponse, limit: number): Promise<Buffer> {
    const announced = Number(request.headers['content-length']);
    if (announced > limit) throw tooLarge();
    const transfer = announced <= FREE_BYTES ? undefined : this.#start(request, response);
    const chunks: Buffer[] = [];
    let length = 0;
    try {
      // The request must outlive a refusal, which still has to be sent on its connection.
      for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        if ((length += chunk.length) > limit) throw tooLarge();
        chunks.push(chunk);
        if (transfer) await this.#charge(transfer, chunk.length);
      }
    } catch (error) {
      throw error instanceof Refusal ? error : new Refusal('invalid', 'The request was cut off.');
    } finally {
      if (transfer && this.#overdrawing === transfer) this.#overdrawing = undefined;
      if (transfer) this.#wake();
    }
    return Buffer.concat(chunks, length);
  }

  #start(request: IncomingMessage, response: ServerResponse): Transfer {
    if (this.#transfers.size >= MAX_LARGE_BODIES) throw overloaded();
    const transfer: Transfer = { request, response, held: 0, moved: 0, idleSeconds: 0 };
    if (request.socket.destroyed) return transfer;
    this.#transfers.add(transfer);
    this.#timer ??= setInterval(() => this.#dropStalled(), 1_000).unref();
    response.once('close', () => {
      this.#transfers.delete(transfer);
      if (this.#overdrawing === transfer) this.#overdrawing = undefined;
      if (this.#transfers.size === 0) this.#timer = void clearInterval(this.#timer);
      transfer.resume?.();
      this.#wake();
    });
    return transfer;
  }

  #held(only: (transfer: Transfer) => boolean = () => true): number {
    let bytes = 0;
    for (const transfer of this.#transfers) if (only(transfer)) bytes += transfer.held;
    return bytes;
  }

  async #charge(transfer: Transfer, bytes: number): Promise<void> {
    transfer.held += bytes;
    if (transfer.held <= FREE_BYTES || this.#overdrawing === transfer || !this.#transfers.has(transfer))
      return;
    if (this.#held() <= BUDGET_BYTES) return;
    const room = new Promise<void>((resolve) => (transfer.resume = resolve));
    this.#wake();
    await room;
  }

  #wake(): void {
    let waiting = [...this.#transfers].filter(({ resume }) => resume);
    if (this.#held() > BUDGET_BYTES) {
      // Whole bodies will soon free their room. Else the newest goes on: the older ones are likelier to have stalled.
      if (this.#overdrawing || this.#held(({ request }) => request.readableEnded) >= BUDGET_BYTES / 2) return;
      waiting = waiting.slice(-1);
      this.#overdrawing = waiting[0];
    }
    for (const transfer of waiting) transfer.resume = void transfer.resume?.();
  }

  #dropStalled(): void {
    const othersWait = [...this.#transfers].some(({ resume }) => resume);
    for (const transfer of this.#transfers) {
      const { request, response, resume } = transfer;
      const moved = request.socket.bytesRead + request.socket.bytesWritten;
      const isOurTurn = resume !== undefined || (request.complete && !response.headersSent);
      if (isOurTurn || moved - transfer.moved >= STALL.bytes)
        Object.assign(transfer, { moved, idleSeconds: 0 });
      else if (++transfer.idleSeconds >= (othersWait ? STALL.secondsWhileOthersWait : STALL.seconds))
        request.socket.destroy();
    }
  }
}
