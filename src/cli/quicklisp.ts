import { Refusal } from '../refusal.js';
import type { Dist } from '../store/dist.js';
import { readDist } from '../transfer/read/quicklisp/dist.js';
import { readRepositories } from '../transfer/read/quicklisp/sources.js';
import { loadDist, presentIn, unloadDist } from '../wiki/maintenance/dist.js';
import { causeOf } from './files.js';
import { withExistingWiki, withWiki } from './open-wiki.js';
import type { StoreSettings } from './settings.js';

interface QuicklispSettings extends StoreSettings {
  sources?: string;
  unload?: boolean;
}

export async function quicklisp(folder: string | undefined, settings: QuicklispSettings): Promise<void> {
  if (settings.unload) {
    if (folder !== undefined) throw new Refusal('invalid', '--unload takes no folder.');
    const version = await withExistingWiki(settings, unloadDist);
    return console.log(version ? `Unloaded Quicklisp ${version}.` : 'The wiki has no dist.');
  }
  if (!folder) throw new Refusal('invalid', "Name the dist's folder, such as ~/quicklisp/dists/quicklisp.");
  const dist = reading(folder, readDist);
  const repositories =
    settings.sources === undefined ? undefined : reading(settings.sources, readRepositories);
  const { before, after } = await withWiki(settings, (store) => loadDist(store, dist, repositories));
  console.log(summary(before, after));
}

/** Turns a system error into a refusal that names the file. */
function reading<Result>(folder: string, read: (folder: string) => Result): Result {
  try {
    return read(folder);
  } catch (error) {
    const { syscall, path = folder } = error as NodeJS.ErrnoException;
    throw syscall ? new Refusal('invalid', `Cannot read ${path}: ${causeOf(error)}`) : error;
  }
}

function summary(before: Dist | undefined, after: Dist): string {
  const present = presentIn(after);
  const linked = present.filter(({ repository }) => repository).length;
  const projects = present.length === 1 ? '1 project' : `${present.length} projects`;
  const loaded = `Loaded Quicklisp ${after.version}: ${projects}, ${linked} with a repository.`;
  if (!before || before.version === after.version) return loaded;
  const former = new Set(presentIn(before).map(({ name }) => name));
  const stayed = present.filter(({ name }) => former.has(name)).length;
  return `${loaded} Since ${before.version}, ${present.length - stayed} came and ${former.size - stayed} left.`;
}
