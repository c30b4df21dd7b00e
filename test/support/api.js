import { Ajv2020 } from 'ajv/dist/2020.js';
import { expect } from 'vitest';

export const API = '/site/api/v1';

/** A path below the API, in which each value is one percent-encoded segment. */
export const path = (parts, ...values) => String.raw({ raw: parts }, ...values.map(encodeURIComponent));

export const tokenOf = async (wiki, ...args) => (await wiki.run(['user', 'token', ...args])).stdout.trim();

/** Calls the API, and gives `{ status, headers, json }`. An object is sent as JSON, and anything else as it is. */
export function apiOf(visitor, token, base = '') {
  const call = (method) => async (url, body, headers) => {
    const isJson = body?.constructor === Object;
    const answer = await visitor.request(method, base + API + url, {
      body: isJson ? JSON.stringify(body) : body,
      headers: {
        ...(token && { authorization: `Bearer ${token}` }),
        ...(isJson && { 'content-type': 'application/json' }),
        ...headers,
      },
    });
    const result = {
      status: answer.status,
      headers: answer.headers,
      json: answer.body ? JSON.parse(answer.body) : undefined,
    };
    api.check?.(method, url, result);
    return result;
  };
  const api = {
    get: call('GET'),
    put: call('PUT'),
    post: call('POST'),
    delete: call('DELETE'),
    options: call('OPTIONS'),
  };
  return api;
}

/** For `api.check`. It fails on an answer that the document does not describe, or that has a field too many. */
export function conformingTo(document) {
  const strict = JSON.parse(JSON.stringify(document), (_, value) =>
    value?.properties ? { ...value, additionalProperties: false } : value,
  );
  const ajv = new Ajv2020({ strict: false, validateFormats: false }).addSchema(strict, 'api');
  return (method, url, { status, headers, json }) => {
    const template = Object.keys(strict.paths).find((each) =>
      new RegExp(`^${each.replace(/{\w+}/g, '[^/?]*')}(\\?|$)`).test(url),
    );
    const responses = strict.paths[template]?.[method.toLowerCase()]?.responses;
    if (!responses || status === 304) return;
    const described = status in responses ? status : 'default';
    const steps = [
      'paths',
      template,
      method.toLowerCase(),
      'responses',
      described,
      'content',
      headers['content-type'].split(';')[0],
      'schema',
    ];
    const validate = ajv.getSchema(
      `api#/${steps.map((step) => encodeURIComponent(String(step).replaceAll('/', '~1'))).join('/')}`,
    );
    expect(validate(json) ? [] : validate.errors).toEqual([]);
  };
}
