import type { Socket } from 'node:net';
import type { FastifyInstance } from 'fastify';

/** How long requests in progress get to finish. */
const GRACE_MS = 10_000;

/** Aborts on SIGINT or SIGTERM. It goes on listening, since under `npm start` one Ctrl-C arrives twice. */
export function stopSignal(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM']) process.on(name, () => controller.abort());
  return controller.signal;
}

/** Call it before the app listens. Returns the function that closes the app once its requests are answered. */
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
