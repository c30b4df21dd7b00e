// Finds a Quicklisp dist's three files, and checks them against each other. They have no checksums or counts.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Dist } from '../../../store/dist.js';
import { someOf } from '../../../text.js';
import { invalid } from '../remarks.js';
import { decodeText } from '../text.js';
import {
  parseReleases,
  parseSystems,
  parseVersion,
  type Release,
  type System,
  type TextFile,
} from './indexes.js';
import { describeProjects, unknownSystems } from './projects.js';

/** Where the files may be, seen from the dist's folder, `dists`, `quicklisp` and a home folder. */
const PLACES = ['.', 'quicklisp', 'dists/quicklisp', 'quicklisp/dists/quicklisp'];

/** A whole dist needs two or three systems that it does not have. */
const MAX_UNKNOWN_SYSTEMS = 20;

export function readDist(path: string): Dist {
  const folder = distFolder(path);
  const read = (name: string): TextFile => {
    const file = join(folder, name);
    if (!statSync(file, { throwIfNoEntry: false })?.isFile())
      throw invalid(`${folder} has no ${name}. A dist is distinfo.txt, releases.txt and systems.txt.`);
    return { path: file, text: decodeText(readFileSync(file), file) };
  };
  const version = parseVersion(read('distinfo.txt'));
  const releases = parseReleases(read('releases.txt'));
  const systems = parseSystems(read('systems.txt'));
  const fault = disagreement(version, releases, systems);
  if (fault) throw invalid(`In ${folder}, ${fault}.`);
  return { version, libraries: describeProjects(releases, systems) };
}

function distFolder(path: string): string {
  if (!existsSync(path)) throw invalid(`There is no folder ${path}.`);
  const start = statSync(path).isDirectory() ? path : dirname(path);
  const found = PLACES.map((place) => join(start, place)).find((folder) =>
    existsSync(join(folder, 'distinfo.txt')),
  );
  if (found) return found;
  throw invalid(
    `${start} has no distinfo.txt. Name the folder that has it, releases.txt and systems.txt, such as ~/quicklisp/dists/quicklisp.`,
  );
}

function disagreement(version: string, releases: Release[], systems: System[]): string | undefined {
  const late = releases.find(({ date }) => date > version);
  if (late)
    return `the files are from different dists: distinfo.txt says ${version}, but releases.txt has a release of ${late.project} from ${late.date}`;

  const released = new Set(releases.map(({ project }) => project));
  const defined = new Set(systems.map(({ project }) => project));
  const unreleased = [...defined].filter((project) => !released.has(project));
  const empty = [...released].filter((project) => !defined.has(project));
  if (unreleased.length > 0 && empty.length > 0)
    return `releases.txt and systems.txt are damaged or from different dists: only the first has ${someOf(empty)}, and only the second has ${someOf(unreleased)}`;
  if (unreleased.length > 0)
    return `releases.txt is cut short or from another dist: it lacks ${someOf(unreleased)}, which systems.txt has`;

  const files = new Set(systems.map(({ project, file }) => `${project}/${file}`));
  const unread = releases
    .flatMap((release) => release.files.map((file) => `${release.project}/${file}`))
    .filter((file) => !files.has(file));
  if (unread.length > 0)
    return `systems.txt is cut short or from another dist: it lacks the systems of ${someOf(unread.map((file) => `${file}.asd`))}, which releases.txt has`;

  const unknown = unknownSystems(systems);
  if (unknown.size > MAX_UNKNOWN_SYSTEMS)
    return `releases.txt and systems.txt are cut short: they lack systems that others need, such as ${someOf(unknown)}`;
  return undefined;
}
