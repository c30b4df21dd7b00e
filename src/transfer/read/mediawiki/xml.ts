// Reads an export's XML as a stream. The parser loads no DTD, and expands only XML's own five entities.
import { SaxesParser, type SaxesTagPlain } from 'saxes';
import { Refusal } from '../../../refusal.js';
import { parseDate } from '../dates.js';
import { invalid, quoted } from '../remarks.js';
import { textOfExport } from './stream.js';

export interface SiteInfo {
  /** The address of the main page. */
  base: string;
  firstLetter: boolean;
  names: Map<number, string>;
}

export interface PageHead {
  title: string;
  namespace?: number;
  id?: number;
  /** The title that the latest revision redirects to. */
  redirect?: string;
}

/** The parts of a revision that MediaWiki's administrators can delete. */
export type Part = 'text' | 'contributor' | 'comment';

export interface Revision {
  id?: number;
  time?: number;
  author?: string;
  summary?: string;
  model?: string;
  format?: string;
  /** Undefined if it is deleted, or if the export only says where it is stored. */
  text?: string;
  deleted: Part[];
}

export interface Listener {
  site: (info: SiteInfo) => void;
  revision: (page: PageHead, revision: Revision) => void;
  note: (reason: string) => void;
}

/** The parser holds a text whole. MediaWiki's own limit for a revision is 2 MiB. */
const MAX_TEXT_MIB = 32;
/** The bytes of an upload, which the parser passes over without holding them. */
const UPLOAD = '/page/upload/contents';
const MAX_UPLOAD_MIB = 400;
const MAX_DEPTH = 20;
/** Exports that were joined end to end are read, as is one with blank lines before its declaration. */
const HARMLESS = /only one root|XML declaration must (?:be|appear) at the start/;

export async function readExport(path: string, name: string, listener: Listener): Promise<void> {
  const reader = new ExportReader(name, listener);
  const reading = { name, line: () => reader.line, onAssumption: (reason: string) => reader.assume(reason) };
  for await (const text of textOfExport(path, reading)) reader.write(text);
  reader.end();
}

class ExportReader {
  private readonly parser = new SaxesParser();
  /** The path of each open element below the root, such as `/page/title`. */
  private readonly paths: string[] = [];
  private text = '';
  private lastTagAt = 0;
  private hasRoot = false;
  private hasAssumed = false;
  private hasUploads = false;
  private site: SiteInfo = { base: '', firstLetter: true, names: new Map() };
  private page: PageHead = { title: '' };
  private revision: Revision = { deleted: [] };

  constructor(
    private readonly name: string,
    private readonly listener: Listener,
  ) {
    this.parser.on('opentag', (tag) => this.open(tag));
    this.parser.on('closetag', (tag) => this.close(tag));
    this.parser.on('text', this.addText);
    this.parser.on('cdata', this.addText);
    this.parser.on('error', ({ message }) => {
      if (HARMLESS.test(message)) return;
      const cause = message.replace(/^[\d:]+ |\.$/g, '');
      throw this.fault(this.hasRoot ? `the XML is damaged (${cause}).` : 'this is no MediaWiki export.');
    });
  }

  get line(): number {
    return this.parser.line;
  }

  assume(reason: string): void {
    if (!this.hasAssumed) this.listener.note(reason);
    this.hasAssumed = true;
  }

  write(text: string): void {
    // DOS tools end a text file with Ctrl-Z.
    this.parser.write(text.replace(/\x1a$/, ''));
    const limit = this.paths.at(-1) === UPLOAD ? MAX_UPLOAD_MIB : MAX_TEXT_MIB;
    if (this.parser.position - this.lastTagAt > limit * 1024 * 1024)
      throw this.fault(`a text runs on for more than ${limit} MiB.`);
  }

  end(): void {
    if (this.paths.length > 0) throw this.fault('the export is cut short. Make or fetch it again.');
    this.parser.close();
    if (this.hasUploads)
      this.listener.note('The files inside the export are not read. Name their folder with --files.');
  }

  private readonly addText = (text: string): void => void (this.text += text);

  private fault(cause: string): Refusal {
    const page = this.page.title && `, in the page ${quoted(this.page.title)}`;
    return invalid(`${this.name}, line ${this.line}${page}: ${cause}`);
  }

  private open({ name, attributes }: SaxesTagPlain): void {
    const above = this.paths.at(-1);
    if (above === undefined && name !== 'mediawiki') throw this.fault('this is no MediaWiki export.');
    const path = above === undefined ? '' : `${above}/${name}`;
    if (this.paths.push(path) > MAX_DEPTH) throw this.fault('the XML is nested too deeply for an export.');
    [this.text, this.lastTagAt, this.hasRoot] = ['', this.parser.position, true];

    if (above === '/page/revision/text') throw this.fault(`the XML is damaged (an unescaped <${name}>).`);
    if (path === '/page/revision') this.revision = { deleted: [] };
    else if (path === '/page/redirect') this.page.redirect = attributes.title;
    else if (path === UPLOAD) this.parser.off('text');
    else if (above === '/page/revision' && 'deleted' in attributes) this.revision.deleted.push(name as Part);
  }

  private close({ attributes }: SaxesTagPlain): void {
    const path = this.paths.pop() ?? '';
    const { text } = this;
    [this.text, this.lastTagAt] = ['', this.parser.position];
    if (path.startsWith('/page/revision/')) this.readRevision(path, text, attributes);
    else if (path.startsWith('/page')) this.readPage(path, text.trim());
    else this.readSite(path, text.trim(), attributes);
  }

  private readSite(path: string, text: string, { key }: Record<string, string>): void {
    if (path === '/siteinfo/base') this.site.base = text;
    else if (path === '/siteinfo/case') this.site.firstLetter = text !== 'case-sensitive';
    else if (path === '/siteinfo/namespaces/namespace' && text) this.site.names.set(Number(key), text);
    else if (path === '/siteinfo') this.listener.site(this.site);
  }

  private readPage(path: string, text: string): void {
    const { page } = this;
    switch (path) {
      case '/page/title':
        // The parser's strings are slices, which would keep each page's piece of the file in memory.
        page.title = structuredClone(text);
        break;
      case '/page/ns':
        page.namespace = numberIn(text);
        break;
      case '/page/id':
        page.id = numberIn(text);
        break;
      case '/page/revision':
        if (page.title === '') throw this.fault('a revision comes before any title of its page.');
        this.listener.revision(page, this.revision);
        break;
      case UPLOAD:
        this.hasUploads = true;
        this.parser.on('text', this.addText);
        break;
      case '/page':
        this.page = { title: '' };
    }
  }

  private readRevision(path: string, text: string, attributes: Record<string, string>): void {
    const { revision } = this;
    const has = (part: Part): boolean => !revision.deleted.includes(part);
    switch (path.slice('/page/revision/'.length)) {
      case 'id':
        revision.id = numberIn(text);
        break;
      case 'timestamp':
        revision.time = this.timeIn(text.trim());
        break;
      case 'contributor/username':
      case 'contributor/ip':
        if (has('contributor')) revision.author = text;
        break;
      case 'comment':
        if (has('comment')) revision.summary = text;
        break;
      case 'model':
        revision.model = text.trim();
        break;
      case 'format':
        revision.format = text.trim();
        break;
      case 'text': {
        const isStub = text === '' && Number(attributes.bytes ?? attributes.id) > 0;
        if (has('text') && !isStub) revision.text = text;
      }
    }
  }

  private timeIn(text: string): number | undefined {
    try {
      return text === '' ? undefined : parseDate(text);
    } catch (error) {
      throw error instanceof Refusal ? this.fault(error.message) : error;
    }
  }
}

function numberIn(text: string): number | undefined {
  return /^\s*-?\d{1,15}\s*$/.test(text) ? Number(text) : undefined;
}
