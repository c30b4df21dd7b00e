import type { RequestContext } from '../context.js';
import type { CaptchaData } from '../views/view-data.js';

/** The captcha for a form. While the question that was sent still holds, it comes back with its answer. */
export async function captchaFor({ wiki: { captcha }, fields }: RequestContext): Promise<CaptchaData> {
  if (!captcha) return undefined;
  const sent = fields.raw('question');
  const { token, code, hint } = await captcha.repeat(sent).catch(() => captcha.ask());
  return { token, code, hint, answer: token === sent ? fields.raw('answer').slice(0, 100) : '' };
}

/** The captcha for a form that asks only anonymous editors. */
export async function captchaForEditor(context: RequestContext): Promise<CaptchaData> {
  return seemsSignedIn(context) ? undefined : captchaFor(context);
}

/** When the session could not be looked up, trusts the form's `signed-in` field. For display only. */
export function seemsSignedIn({ account, lookup, fields }: RequestContext): boolean {
  return !!account || (lookup === 'failed' && fields.has('signed-in'));
}
