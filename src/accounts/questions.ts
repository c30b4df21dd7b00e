import { createHmac, randomBytes } from 'node:crypto';
import { Refusal } from '../refusal.js';
import { findCount, increment } from '../store/counters.js';
import type { Store } from '../store/store.js';
import { same } from './passwords.js';

/** Long enough for a long edit. */
const LIFETIME_MS = 6 * 60 * 60 * 1000;

export interface Question {
  /** Signed. Only the wiki's secret turns it into the form and its value. */
  token: string;
  /** A Lisp form, whose value is the answer. */
  form: string;
  /** The same in words, for those who know no Lisp. */
  hint: string;
}

type Puzzle = (a: number, b: number, c: number) => { form: string; hint: string; value: number };

const PUZZLES: Puzzle[] = [
  (a, b) => ({ form: `(+ ${a} ${b})`, hint: 'the sum', value: a + b }),
  (a, b) => ({ form: `(- ${a + b} ${b})`, hint: 'the first number less the second', value: a }),
  (a) => ({ form: `(* 2 ${a})`, hint: 'the product', value: 2 * a }),
  (a, b, c) => ({ form: `(max ${a} ${b} ${c})`, hint: 'the largest', value: Math.max(a, b, c) }),
  (a, b, c) => ({ form: `(min ${a} ${b} ${c})`, hint: 'the smallest', value: Math.min(a, b, c) }),
];

/** Easy questions that tell people from programs written for wikis in general. Asking stores nothing. */
export class Questions {
  constructor(
    private readonly store: Store,
    private readonly secret: string,
  ) {}

  ask(): Question {
    return this.#question(`${randomBytes(12).toString('base64url')}.${Date.now() + LIFETIME_MS}`);
  }

  /** The same question again if it can still be answered, else a new one. */
  async repeat(token: string): Promise<Question> {
    const question = this.#open(token);
    return question && !(await findCount(this.store.read, `question ${token}`)) ? question : this.ask();
  }

  /** Uses the question up, whether the answer is right or not, so that it cannot be guessed at. */
  async check(token: string, answer: string): Promise<void> {
    if (answer.trim() === '')
      throw new Refusal('forbidden', 'Please answer the question, to show that you are a person.');
    const question = this.#open(token);
    if (!question) throw new Refusal('forbidden', 'The question has expired. Please answer this one.');
    const { count } = await this.store.writeUnseen((db) =>
      increment(db, `question ${token}`, question.expires),
    );
    if (count > 1)
      throw new Refusal('forbidden', 'That question has been answered before. Please answer this one.');
    if (answer.slice(0, 100).normalize('NFKC').trim() !== String(question.value)) {
      throw new Refusal('forbidden', 'That answer is wrong. Please try this question.');
    }
  }

  #open(token: string): Solved | undefined {
    const question = this.#question(token.slice(0, 100).replace(/\.[^.]*$/, ''));
    return same(Buffer.from(question.token), Buffer.from(token)) && question.expires > Date.now()
      ? question
      : undefined;
  }

  #question(seed: string): Solved {
    const digest = createHmac('sha256', this.secret).update(seed).digest();
    const number = (at: number): number => 2 + (digest.readUInt8(at) % 38);
    const puzzle = PUZZLES[digest.readUInt8(0) % PUZZLES.length] as Puzzle;
    return {
      ...puzzle(number(1), number(2), number(3)),
      token: `${seed}.${digest.subarray(16).toString('base64url')}`,
      expires: Number(seed.split('.')[1]),
    };
  }
}

interface Solved extends Question {
  value: number;
  expires: number;
}
