import { accentCss } from '../../accent.js';
import type { Refusal } from '../../refusal.js';
import { authorize } from '../../wiki/permissions.js';
import { changeSettings, type SettingsChange } from '../../wiki/settings/change.js';
import {
  fieldOf,
  LICENCES,
  parseSetting,
  type PictureName,
  PICTURES,
  TYPED_NAMES,
} from '../../wiki/settings/fields.js';
import { readPicture } from '../../wiki/settings/look.js';
import { assertSetupToken, setUp } from '../../wiki/setup.js';
import { CachedResponse } from '../cache/cached-response.js';
import type { RequestContext } from '../context.js';
import { CACHING, SANDBOX } from '../http/headers.js';
import { content, redirect, type Response } from '../http/response.js';
import type { Handler } from '../router.js';
import { toForm } from './login.js';

export async function form(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const { wiki, actor, fields, urls } = context;
  if (refusal && !actor.account && context.request.method !== 'POST') return toForm(context, refusal);
  await authorize(wiki, actor, 'administer');
  const entries = TYPED_NAMES.map((name) => {
    const field = fieldOf(name);
    const fixedBy = wiki.fixed[name] === undefined ? undefined : `--${field}`;
    const isTyped = refusal && !fixedBy && fields.has(field);
    return [
      field,
      { value: isTyped ? fields.raw(field).slice(0, 100_000) : wiki.settings[name], fixedBy },
    ] as const;
  });
  const again = PICTURES.some((name) => fields.bytes(name))
    ? ' Nothing was saved, so choose your pictures again too.'
    : '';
  return context.page('settings', {
    heading: 'Settings',
    here: urls.site('settings'),
    fields: Object.fromEntries(entries),
    shown:
      refusal && fields.has('shown')
        ? fields.raw('shown').slice(0, 200_000)
        : String(
            new URLSearchParams(TYPED_NAMES.map((name): [string, string] => [name, wiki.settings[name]])),
          ),
    licences: Object.keys(LICENCES),
    margins: context.version.margins,
    message: refusal && refusal.message + again,
    notice: !refusal && fields.has('saved') ? 'The settings are saved.' : undefined,
  });
}

export const submit: Handler = async ({ wiki, actor, fields, urls }) => {
  const change: SettingsChange = {};
  const shown = new URLSearchParams(fields.optional('shown'));
  for (const name of TYPED_NAMES) {
    const typed = fields.optional(fieldOf(name));
    // A field that was left alone must not undo what has been chosen since the form was opened.
    if (typed?.replaceAll('\r\n', '\n') !== shown.get(name)) change[name] = typed;
  }
  for (const name of PICTURES)
    change[name] = fields.bytes(name) ?? (fields.has(`remove-${name}`) ? null : undefined);
  await changeSettings(wiki, actor, change);
  return redirect(urls.site('settings', { saved: 't' }));
};

/** An address that names the present version is cached for good. */
export const picture =
  (name: PictureName): Handler =>
  ({ wiki, fields, services, version }) => {
    const wanted = fields.raw('v');
    const isPinned = wanted !== '' && wiki.settings[name].includes(`SHA-256 ${wanted}`);
    return services.cache.get(`picture ${name} ${isPinned}`, version, async () => {
      const {
        content: { type, digest },
        bytes,
      } = await readPicture(wiki, name);
      return new CachedResponse(Buffer.from(bytes), {
        ...services.securityHeaders,
        'content-type': type,
        'content-security-policy': SANDBOX,
        'cache-control': isPinned ? CACHING.forever : CACHING.shared,
        etag: `"${digest}"`,
      });
    });
  };

export const accent: Handler = ({ fields }) => {
  const sheet = content('css', accentCss(parseSetting('accent', fields.required('colour'))));
  sheet.headers['cache-control'] = CACHING.forever;
  return sheet;
};

export async function setupForm(context: RequestContext, refusal?: Refusal): Promise<Response> {
  const [token, name] = [context.fields.raw('token'), context.fields.raw('name')];
  await assertSetupToken(context.wiki, token);
  return context.page('setup', {
    heading: 'Set up this wiki',
    confidential: true,
    token,
    name,
    message: refusal?.message,
  });
}

export const submitSetup: Handler = async ({ wiki, actor, fields, urls, services }) => {
  const application = {
    name: fields.required('name'),
    email: fields.optional('email') ?? '',
    password: fields.required('password'),
  };
  const login = await setUp(wiki, actor, fields.raw('token'), application);
  return { ...redirect(urls.site('settings')), cookies: services.cookies.set(login) };
};
