import { fileNameOf, isPicture } from '../../file-content.js';
import { Refusal } from '../../refusal.js';
import { encodePath } from '../../text.js';
import { admitUpload, maxUploadBytes, upload, uploadTooLarge } from '../../wiki/files/upload.js';
import { authorize } from '../../wiki/permissions.js';
import { captchaForEditor } from '../auth/captcha.js';
import type { RequestContext } from '../context.js';
import { CACHING } from '../http/headers.js';
import { content, redirect, type Response } from '../http/response.js';
import { withUpload } from '../http/uploads.js';
import type { Handler } from '../router.js';

/** The editor's script asks for JSON. */
export function wantsJson({ request }: RequestContext): boolean {
  return request.headers.accept === 'application/json';
}

export async function form(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields, urls } = context;
  const captcha = await captchaForEditor(context);
  if (wantsJson(context)) {
    // The script asks before it sends a file. A refusal comes back here through `onError`.
    if (!refusal) await authorize(wiki, actor, 'upload');
    const answer = refusal
      ? {
          message: refusal.message,
          needsLogin:
            refusal.kind === 'forbidden' && !actor.account && wiki.settings.uploadPolicy !== 'nobody',
        }
      : { limit: { bytes: maxUploadBytes(wiki), message: uploadTooLarge(wiki).message } };
    const response = content('json', JSON.stringify({ ...answer, captcha }));
    return { ...response, headers: { ...response.headers, 'cache-control': CACHING.confidential } };
  }
  const closed = await authorize(wiki, actor, 'upload').then(
    () => undefined,
    (error: unknown) => {
      if (error instanceof Refusal && error.kind === 'forbidden') return error.message;
      throw error;
    },
  );
  return context.page('upload', {
    heading: 'Upload a file',
    here: urls.site('upload', {
      name: fields.raw('name').slice(0, 200) || undefined,
      replace: fields.has('replace') ? 't' : undefined,
    }),
    name: fields.raw('name'),
    summary: fields.raw('summary'),
    replace: fields.has('replace'),
    limit: wiki.settings.uploadLimit,
    isOpen: closed === undefined,
    captcha,
    message: refusal?.message ?? closed,
  });
}

export const submit: Handler = async (context) => {
  const { wiki, urls, request } = context;
  await admitUpload(wiki, context.actor);
  const limit = { bytes: maxUploadBytes(wiki), refusal: uploadTooLarge(wiki) };
  return withUpload(request.raw, limit, async (received) => {
    const { fields, actor } = context.withBody(received);
    if (!received.file) throw new Refusal('invalid', 'Choose a file to upload.');
    const stored = await upload(wiki, actor, {
      name: fields.optional('name')?.trim() || received.file.name,
      summary: fields.optional('summary') ?? '',
      ifTaken: fields.has('replace') ? 'replace' : fields.has('rename') ? 'rename' : 'refuse',
      read: received.file.read,
    });
    const { title } = stored;
    if (!wantsJson(context)) return redirect(urls.article(title));
    const captcha = await captchaForEditor(context);
    const answer = {
      name: fileNameOf(title),
      path: encodePath(title),
      isPicture: isPicture(stored.content),
      captcha,
    };
    return content('json', JSON.stringify(answer));
  });
};
