import { createHmac, randomBytes } from 'node:crypto';
import { Refusal } from '../refusal.js';
import { findCount, increment } from '../store/counters.js';
import type { Store } from '../store/store.js';
import { same } from './passwords.js';

/** How long a question can be answered: long enough for a long edit. */
const LIFETIME_MS = 6 * 60 * 60 * 1000;

export interface Question {
  /** A signed seed, which only the wiki's secret turns into the expression and its value. */
  token: string;
  /** Lisp, whose value is the answer. */
  code: string;
  /** The same in words, for those who know no Lisp. */
  hint: string;
}

/** What a form sends back. `trap` is a hidden field that only a program fills in. */
export interface CaptchaReply {
  token: string;
  answer: string;
  trap: string;
}

type Puzzle = (a: number, b: number, c: number) => { code: string; hint: string; value: number };

const PUZZLES: Puzzle[] = [
  (a, b) => ({ code: `(+ ${a} ${b})`, hint: 'the sum', value: a + b }),
  (a, b) => ({ code: `(- ${a + b} ${b})`, hint: 'the first number less the second', value: a }),
  (a) => ({ code: `(* 2 ${a})`, hint: 'the product', value: 2 * a }),
  (a, b, c) => ({ code: `(max ${a} ${b} ${c})`, hint: 'the largest', value: Math.max(a, b, c) }),
  (a, b, c) => ({ code: `(min ${a} ${b} ${c})`, hint: 'the smallest', value: Math.min(a, b, c) }),
];

/** Easy questions that tell people from programs written for wikis in general. Asking stores nothing. */
export class Captcha {
  constructor(
    private readonly store: Store,
    private readonly secret: string,
  ) {}

  ask(): Question {
    return this.#question(`${randomBytes(12).toString('base64url')}.${Date.now() + LIFETIME_MS}`);
  }

  /** The same question again if it can still be answered, else a new one. */
  async repeat(token: string): Promise<Question> {
    const question = this.#verify(token);
    return question && !(await findCount(this.store.read, `question ${token}`)) ? question : this.ask();
  }

  /** Uses the question up, whether the answer is right or not, so that it cannot be guessed at. */
  async check({ token = '', answer = '', trap }: Partial<CaptchaReply> = {}): Promise<void> {
    if (trap)
      throw new Refusal(
        'captcha',
        'A field that is meant to stay empty was filled in, perhaps by your browser. Please try again.',
      );
    if (answer.trim() === '')
      throw new Refusal('captcha', 'Please answer the question, to show that you are a person.');
    const question = this.#verify(token);
    if (!question) throw new Refusal('captcha', 'The question has expired. Please answer this one.');
    const { count } = await this.store.writeUnseen((db) =>
      increment(db, `question ${token}`, question.expires),
    );
    if (count > 1)
      throw new Refusal('captcha', 'That question has been answered before. Please answer this one.');
    if (answer.slice(0, 100).normalize('NFKC').trim() !== String(question.value)) {
      throw new Refusal('captcha', 'That answer is wrong. Please try this question.');
    }
  }

  #verify(token: string): Solved | undefined {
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
