import { request } from 'node:http';
import { selectAll, selectOne } from 'css-select';
import { textContent } from 'domutils';
import { parse } from 'parse5';
import { adapter } from 'parse5-htmlparser2-tree-adapter';

/** An address with its query: `address('/site/history', { article })`. */
export const address = (path, parameters) => `${path}?${new URLSearchParams(parameters)}`;
export const articlePath = (title) => `/${encodeURIComponent(title)}`;

const readable = (element) => textContent(element).replace(/\s+/g, ' ').trim();
const valueOf = (control) =>
  control.name === 'textarea' ? textContent(control) : (control.attribs.value ?? '');

/** An answer, parsed as a browser would. Elements have `attribs`. */
export class Page {
  #document;

  constructor(url, { statusCode, headers }, bytes) {
    Object.assign(this, { url, status: statusCode, headers, bytes, body: bytes.toString() });
  }

  all(selector) {
    return selectAll(selector, (this.#document ??= parse(this.body, { treeAdapter: adapter })));
  }

  one(selector) {
    const [element] = this.all(selector);
    if (!element) throw new Error(`${this.url} (${this.status}) has no ${selector}`);
    return element;
  }

  text(selector = 'main') {
    return readable(this.one(selector));
  }

  texts(selector) {
    return this.all(selector).map(readable);
  }

  field(name) {
    return valueOf(this.one(`main [name="${name}"]`));
  }
}

/** A browser without JavaScript, over real HTTP. It keeps cookies, and follows a redirect only when told to. */
export class Visitor {
  cookies = new Map();

  constructor(port, headers = {}) {
    Object.assign(this, { port, headers, origin: `http://127.0.0.1:${port}` });
  }

  /** Somebody else, on the same server. */
  another(headers) {
    return new Visitor(this.port, headers);
  }

  request(method, path, { body, headers } = {}) {
    const cookie = this.cookies.size > 0 && {
      cookie: [...this.cookies].map((pair) => pair.join('=')).join('; '),
    };
    const options = {
      host: '127.0.0.1',
      port: this.port,
      method,
      path,
      agent: false,
      headers: { ...this.headers, ...cookie, ...headers },
    };
    return new Promise((resolve, reject) => {
      const sent = request(options, (response) => {
        for (const [, name, value] of (response.headers['set-cookie'] ?? []).map((line) =>
          /^(.*?)=([^;]*)/.exec(line),
        )) {
          if (value) this.cookies.set(name, value);
          else this.cookies.delete(name);
        }
        response.toArray().then((chunks) => resolve(new Page(path, response, Buffer.concat(chunks))), reject);
      });
      sent.on('error', reject).end(body);
    });
  }

  get(path, headers) {
    return this.request('GET', path, { headers });
  }

  post(path, fields = {}, headers) {
    const body = new URLSearchParams(fields).toString();
    return this.request('POST', path, {
      body,
      headers: { 'content-type': 'application/x-www-form-urlencoded', ...headers },
    });
  }

  upload(name, bytes, fields = {}, headers) {
    return this.postInParts('/site/upload', { file: new File([bytes], name), ...fields }, headers);
  }

  async postInParts(path, fields, headers) {
    const form = new FormData();
    for (const [field, value] of Object.entries(fields)) form.set(field, value);
    const encoded = new Response(form);
    return this.request('POST', path, {
      body: Buffer.from(await encoded.arrayBuffer()),
      headers: { 'content-type': encoded.headers.get('content-type'), ...headers },
    });
  }

  follow(page) {
    if (!page.headers.location)
      throw new Error(`${page.url} answered ${page.status}: ${page.text().slice(0, 200)}`);
    return this.get(page.headers.location);
  }

  /** Posts the page's form that has these fields, with what its other controls hold. Name a button to press it. */
  submit(page, values, headers) {
    const names = Object.keys(values);
    const form = page
      .all('main form')
      .find((each) => names.every((name) => selectOne(`[name="${name}"]`, each)));
    if (!form) throw new Error(`${page.url} (${page.status}) has no form with ${names.join(', ')}`);
    const controls = selectAll('textarea, input:not([type="radio"]), input[checked]', form);
    const held = Object.fromEntries(controls.map((control) => [control.attribs.name, valueOf(control)]));
    return this.post(form.attribs.action, { ...held, ...values }, headers);
  }

  read(title) {
    return this.get(articlePath(title));
  }

  async source(title) {
    return (await this.get(`${articlePath(title)}?source`)).body;
  }

  editor(title) {
    return this.get(address('/site/edit-article', { title }));
  }

  /** Saves on top of the latest revision, as a script does, and resolves to the article's page. */
  async save(title, content, summary = '') {
    return this.follow(await this.post('/site/edit-article', { title, content, summary, save: 'Save' }));
  }

  history(title) {
    return this.get(address('/site/history', { article: title }));
  }

  /** The article's revision numbers, newest first. */
  async revisions(title) {
    return (await this.history(title)).all('input[name="old"]').map((radio) => Number(radio.attribs.value));
  }

  /** The titles that a search finds, in order. */
  async search(query, start = 0) {
    return (await this.get(address('/site/search', { query, start }))).texts('main ol > li > a');
  }

  logIn(name, password) {
    return this.post('/site/login', { name, password });
  }
}
