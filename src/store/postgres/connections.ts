import { Socket } from 'node:net';
import pg from 'pg';

const CONNECT_MS = 5_000;
/** How long a server waits for a statement, and for a free connection. SQLite waits as long for its lock. */
const WAIT_MS = 15_000;
/** How long PostgreSQL gets to close its end of the connections. */
const CLOSE_MS = 300;

// JIT compilation takes longer than any page may.
const SESSION = 'set jit = off; set random_page_cost = 1.1';

function ignore(): void {}

/**
 * A connection with a time limit of its own for connecting. A pool has one limit for that and for the
 * wait in its queue, which has to last while the connections in use wait for a lock.
 */
export class Client extends pg.Client {
  constructor(config?: pg.ClientConfig) {
    super({ ...config, application_name: 'cliki', keepAlive: true, connectionTimeoutMillis: CONNECT_MS });
    // A lost connection also fails the query that it had or gets next, and is reported there.
    this.on('error', ignore);
  }
}

/** The connection pools of one store. Only those of a server limit their waits. */
export class Pools {
  readonly #pools: pg.Pool[] = [];
  readonly #sockets = new Set<Socket>();

  constructor(
    private readonly config: pg.ClientConfig,
    private readonly serving: boolean,
  ) {}

  add(max: number): pg.Pool {
    // pg would send its option statement_timeout as a start-up parameter, which PgBouncer refuses.
    const session = this.serving ? `${SESSION}; set statement_timeout = ${WAIT_MS}` : SESSION;
    const pool = new pg.Pool({
      ...this.config,
      ...(this.serving && { connectionTimeoutMillis: WAIT_MS, query_timeout: WAIT_MS + 1_000 }),
      Client,
      max,
      idleTimeoutMillis: 60_000,
      stream: () => this.#newSocket(),
      // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits it, though its types do not say so
      onConnect: (client) => client.query(session),
    });
    this.#pools.push(pool);
    return pool.on('error', ignore);
  }

  /** Closes every connection, by force if need be: over a lost network, pg would wait for an answer for ever. */
  async close(): Promise<void> {
    const closed = [...this.#sockets].map((socket) => new Promise((done) => socket.once('close', done)));
    const impatience = setTimeout(() => this.#sockets.forEach((socket) => socket.destroy()), CLOSE_MS);
    for (const pool of this.#pools.splice(0)) void pool.end();
    await Promise.all(closed);
    clearTimeout(impatience);
  }

  #newSocket(): Socket {
    const socket = new Socket();
    this.#sockets.add(socket);
    return socket.once('close', () => this.#sockets.delete(socket));
  }
}
