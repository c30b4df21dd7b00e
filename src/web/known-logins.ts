import { LRUCache } from 'lru-cache';
import { findLogin } from '../accounts/logins.js';
import type { Account } from '../store/accounts.js';
import type { Db } from '../store/db.js';
import type { State } from './state.js';

type Login = Account & { expires: number };

/** Who has which token. It follows the rule of the page cache: logging out, like any write, changes the state. */
export class KnownLogins {
  readonly #known = new LRUCache<string, { state: State; login: Login }>({ max: 5_000 });

  constructor(private readonly db: Db) {}

  known(token: string, state: State): Login | undefined {
    const entry = this.#known.get(token);
    return entry?.state === state && entry.login.expires > Date.now() ? entry.login : undefined;
  }

  async find(token: string, state: State): Promise<Login | undefined> {
    const login = await findLogin(this.db, token);
    if (login) this.#known.set(token, { state, login });
    return login;
  }
}
