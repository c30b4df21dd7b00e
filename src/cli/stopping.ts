import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

/** How long requests in progress get to finish. */
const GRACE_MS = 9_000;
/** When the process ends, whatever it waits for. Docker kills it 10 seconds after the signal. */
const DEADLINE_MS = 9_700;

/**
 * Runs `work` with a signal that aborts on SIGINT or SIGTERM, and exits if it then outlasts the deadline.
 * The handlers stay, since under `npm start` one Ctrl-C arrives twice.
 */
export async function stoppable(work: (stop: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => controller.abort());
  let deadline: NodeJS.Timeout | undefined;
  controller.signal.onabort = () => (deadline = setTimeout(() => process.exit(), DEADLINE_MS).unref());
  try {
    await work(controller.signal);
  } finally {
    clearTimeout(deadline);
  }
}

/** Returns a function that shuts the app down gracefully. Call this before the app listens. */
export function gentleCloser(app: FastifyInstance): () => Promise<void> {
  const sockets = new Set<Socket>();
  app.server.on('connection', (socket: Socket) => {
    sockets.add(socket.once('close', () => sockets.delete(socket)));
  });
  return async () => {
    const impatience = setTimeout(() => app.server.closeAllConnections(), GRACE_MS);
    // Browsers open connections ahead of need, and Node would wait for those as for requests.
    const sweeping = setInterval(() => {
      for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
      app.server.closeIdleConnections();
    }, 100);
    await app.close();
    clearTimeout(impatience);
    clearInterval(sweeping);
  };
}
