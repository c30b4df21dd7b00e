import type { FastifyReply, FastifyRequest } from 'fastify';
import { Gate } from '../gate.js';

const LARGE_BYTES = 256 * 1024;
/** Each may hold 8 MiB, and several times that while its form is made. */
const MAX_READ_AT_ONCE = 32;
const MAX_WAITING = 1_000;

/** A hook that has large bodies take turns. One that waits is not read, so it costs no memory and is not lost. */
export function uploadQueue(): (request: FastifyRequest, reply: FastifyReply) => Promise<void> {
  const gate = new Gate(MAX_READ_AT_ONCE, MAX_WAITING);
  return async ({ headers }, { raw: response }) => {
    if (Number(headers['content-length']) <= LARGE_BYTES) return;
    const closed = new Promise((resolve) => response.once('close', resolve));
    await gate.enter();
    void closed.then(() => gate.leave());
  };
}
