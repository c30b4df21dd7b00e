// The lines of a dist's three files.
import type { Refusal } from '../../../refusal.js';
import { invalid, quoted } from '../remarks.js';

export interface TextFile {
  path: string;
  text: string;
}

export interface Release {
  project: string;
  date: string;
  /** The names of its `.asd` files, without folder and extension. */
  files: string[];
}

export interface System {
  project: string;
  /** The `.asd` file that defines it, named as in `Release`. */
  file: string;
  name: string;
  needs: string[];
}

/** Whether the text can name a project or a system. */
export const isLispName = (text: string): boolean => /^[^\s\p{C}\uFFFD]{1,200}$/u.test(text);

/** Whether the text is a day of the calendar, as YYYY-MM-DD. */
export function isDay(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;
}

/** The version in `distinfo.txt`. */
export function parseVersion({ path, text }: TextFile): string {
  const field = (name: string): string => {
    const values = [...text.matchAll(new RegExp(`^[^\\S\\n]*${name}:(.*)$`, 'gim'))];
    const [value, other] = new Set(values.map((match) => match[1]?.trim()));
    if (!value) throw invalid(`${path} has no line "${name}: …", so it is damaged or cut short.`);
    if (other) throw invalid(`${path} has more than one ${name}: ${quoted(value)} and ${quoted(other)}.`);
    return value;
  };
  const [name, version] = [field('name'), field('version')];
  if (name.toLowerCase() !== 'quicklisp')
    throw invalid(`${path} describes the dist ${quoted(name)}. Only the dist "quicklisp" can be loaded.`);
  if (!isDay(version))
    throw invalid(`${path} is damaged: the version ${quoted(version)} is no date such as 2025-06-22.`);
  // Every later dist would be refused as older. The margin is for time zones.
  if (Date.parse(version) > Date.now() + 86_400_000)
    throw invalid(`${path} has the version ${version}, which is in the future. Check it, and the clock.`);
  return version;
}

export function parseReleases(file: TextFile): Release[] {
  const seen = new Set<string>();
  return parseIndex(file, (words, damaged) => {
    const [project = '', url = '', size = '', , , , ...files] = words;
    if (files.length === 0 || !/^\d+$/.test(size) || !files.every((name) => name.endsWith('.asd')))
      throw damaged('is not "project url size md5 sha1 prefix file.asd…"');
    const date = url.split('/').findLast(isDay);
    if (!date) throw damaged('has no date in its address');
    if (!isLispName(project)) throw damaged('has a name that no project can have');
    if (seen.has(project)) throw damaged('repeats a project');
    seen.add(project);
    return { project, date, files: files.map((name) => name.replace(/^.*\/|\.asd$/g, '')) };
  });
}

export function parseSystems(file: TextFile): System[] {
  return parseIndex(file, (words, damaged) => {
    const [project, asd, name, ...needs] = words;
    if (!project || !asd || !name) throw damaged('is not "project system-file system-name dependency…"');
    if (!words.every(isLispName)) throw damaged('has a name that no system can have');
    return { project, file: asd.replace(/^.*\//, ''), name, needs };
  });
}

/** Gives `parse` the words of each line that is not blank or a comment, in lower case as ASDF has them. */
function parseIndex<Entry>(
  { path, text }: TextFile,
  parse: (words: string[], damaged: (fault: string) => Refusal) => Entry,
): Entry[] {
  const lines = text.split('\n').map((line) => line.trim());
  if (/^[<{]/.test(text.trimStart()))
    throw invalid(`${path} holds a web page or a server's error, and no index. Download it again.`);
  // Nothing else shows that the last line has lost a word.
  if (lines.at(-1) !== '')
    throw invalid(`${path} is cut short: its last line, ${lines.length}, does not end with a line break.`);
  const entries = lines.flatMap((line, i) => {
    if (line === '' || line.startsWith('#')) return [];
    return [
      parse(line.toLowerCase().split(/\s+/), (fault) =>
        invalid(`${path} is damaged: line ${i + 1}, ${quoted(line)}, ${fault}.`),
      ),
    ];
  });
  if (entries.length === 0) throw invalid(`${path} is empty or cut short: it lists no project.`);
  return entries;
}
