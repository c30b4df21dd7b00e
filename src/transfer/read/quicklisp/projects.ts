// What a dist's systems say of its projects: which system to load, and which projects each needs.
import type { DistLibrary } from '../../../store/dist.js';
import type { Release, System } from './indexes.js';

/** These come with the Lisp, even where a dist lists one under a project. UIOP is a project of its own. */
const BUILT_IN =
  /^(?:asdf|sb-(?:aclrepl|bsd-sockets|cltl2|concurrency|cover|gmp|grovel|introspect|md5|mpfr|posix|queue|rotate-byte|rt|simd|simple-streams|sprof))$/;

const TEST_WORD = /^(?:(?:unit|self)?tests?\d*|testsuites?|tst)$/;
/** These mean tests only at the end of a name. `NAME/*` is a habit for "all, with the tests", and `NAME/dev` for the tests with their tools. */
const TEST_ENDING = /\.t$|\/(?:t|specs?|5am|prove|dev|development|\*)$/;
/** It only defines tests, but a dist lists it for the first system of the `.asd` file that has them. */
const TEST_EXTENSION = 'prove-asdf';
const ASIDE_WORD = /^(?:examples?|demos?|docs?|ci|bench(?:marks?)?|deps|deploy)$/;

interface Project {
  release: Release;
  systems: System[];
  main: System;
}

export function describeProjects(releases: Release[], systems: System[]): DistLibrary[] {
  const ofProject = grouped(systems, ({ project }) => [project]);
  const users = grouped(systems, ({ needs }) => needs);
  const projects = releases.map((release): Project => {
    const own = ofProject.get(release.project) ?? [];
    return { release, systems: own, main: mainSystem(release.project, own, users) };
  });
  const providers = grouped(projects, (project) => project.systems.map(({ name }) => name));

  /** Of several projects that define a system, the one that needs it comes first, and then the one that it stands for. */
  function providerOf(name: string, user: Project): Project | undefined {
    if (BUILT_IN.test(name) || name === TEST_EXTENSION) return undefined;
    const found = providers.get(name) ?? providers.get(primaryOf(name)) ?? [];
    return (
      found.find((project) => project === user) ??
      found.find(({ release }) => release.project === name) ??
      found.find(({ main }) => main.name === name) ??
      found[0]
    );
  }

  return projects.map((project) => {
    const { project: name, date } = project.release;
    const needed = withoutTests(project).flatMap(({ needs }) => needs);
    const needs = needed.flatMap((system) => providerOf(system, project)?.release.project ?? []);
    return {
      name,
      system: project.main.name,
      released: date,
      systems: [...new Set(project.systems.map((system) => system.name))],
      needs: [...new Set(needs)].filter((other) => other !== name),
    };
  });
}

/** The systems that some need, and that neither the dist nor the Lisp has. */
export function unknownSystems(systems: System[]): Set<string> {
  const known = new Set(systems.map(({ name }) => name));
  const isKnown = (name: string): boolean =>
    known.has(name) || known.has(primaryOf(name)) || BUILT_IN.test(name);
  return new Set(systems.flatMap(({ needs }) => needs).filter((name) => !isKnown(name)));
}

/** ASDF finds the system `a/b` in the file of `a`. */
const primaryOf = (name: string): string => name.replace(/\/.*/, '');

const wordsOf = (name: string): string[] => name.split(/[-./_]/);

/** The words of a name that the other lacks. So `unit-test` adds nothing to itself, and `unit-test-tests` adds `tests`. */
function addedWords(name: string, base: string): string[] {
  const words = wordsOf(name);
  for (const word of wordsOf(base)) if (words.includes(word)) words.splice(words.indexOf(word), 1);
  return words;
}

/** Whether a system, or the file that defines it, is named as the tests of `base`. */
function isTestOf(base: string, { name, file }: System): boolean {
  return [name, file].some(
    (each) => TEST_ENDING.test(each) || addedWords(each, base).some((word) => TEST_WORD.test(word)),
  );
}

/** A project's systems apart from its tests. What the main system loads is no test, whatever its name. */
function withoutTests({ release, systems, main }: Project): System[] {
  if (isTestOf(release.project, main)) return [];
  const loaded = new Set([main]);
  for (const { needs } of loaded)
    for (const system of systems) if (needs.includes(system.name)) loaded.add(system);
  return systems.filter((system) => loaded.has(system) || !isTestOf(main.name, system));
}

/** A name without punctuation, a version's digit, and the affixes that only say "Lisp". */
function coreOf(name: string): string {
  return name
    .replace(/^(?:cl|lisp)-|[.-](?:cl|lisp)$|\d$/g, '')
    .replaceAll('+', 'plus')
    .replace(/[-._]/g, '');
}

/** The system that is named as the project, or else the best by these measures, of which the first weighs most. */
function mainSystem(project: string, systems: System[], users: Map<string, System[]>): System {
  const core = coreOf(project);
  const initials = wordsOf(project)
    .map((word) => word[0])
    .join('');
  const measures: ((system: System) => number | boolean)[] = [
    ({ name }) => name === project,
    (system) => !isTestOf(project, system),
    ({ name }) => !addedWords(name, project).some((word) => ASIDE_WORD.test(word)),
    ({ name }) => !name.includes('/'),
    ({ name }) => coreOf(name) === core,
    // As `com.inuoe.jzon` is to `jzon`, and `aserve` to `portableaserve`.
    ({ name }) => coreOf(name).endsWith(core) || core.endsWith(coreOf(name)),
    ({ name }) => name === initials || name === `${project}-client`,
    // As `org.tfeb.hax` is to `org.tfeb.hax.collecting` and the rest.
    ({ name }) => systems.every((other) => other.name.startsWith(name)),
    ({ name }) =>
      new Set(users.get(name)?.flatMap((user) => (user.project === project ? [] : user.project))).size,
    ({ name }) => coreOf(name).includes(core),
    ({ name }) => users.get(name)?.length ?? 0,
    ({ name }) => -name.length,
  ];
  let best = systems;
  for (const measure of measures) {
    if (best.length === 1) break;
    const scores = best.map((system) => Number(measure(system)));
    const top = Math.max(...scores);
    best = best.filter((_, i) => scores[i] === top);
  }
  return best[0] as System;
}

/** Lists each item under all of its keys. */
function grouped<Item>(items: Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push(item);
    }
  }
  return groups;
}
