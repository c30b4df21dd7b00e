export type RefusalKind =
  | 'invalid'
  | 'unauthorized'
  | 'forbidden'
  | 'captcha'
  | 'missing'
  | 'wrong-method'
  | 'wrong-type'
  | 'conflict'
  | 'too-large'
  | 'too-often'
  | 'unavailable'
  | 'disk-full'
  | 'bug';

/** A failure whose message names the cause, and is fit to show to whoever asked. Any other error is a bug. */
export class Refusal extends Error {
  constructor(
    readonly kind: RefusalKind,
    message: string,
    readonly details: { retryAfterSeconds?: number; allow?: string; cause?: unknown } = {},
  ) {
    super(message, { cause: details.cause });
  }
}
