import {
  distOf,
  LIBRARY_SORTS,
  LIBRARY_SUBSETS,
  type ListedLibrary,
  listLibraries,
  readLibrary,
} from '../../wiki/reading/libraries.js';
import type { Wiki } from '../../wiki/wiki.js';
import { endpoint } from './endpoint.js';
import { listOf, pageOf, PAGING } from './paging.js';
import { arrayOf, flag, integer, object, text, textOrNull, type Value } from './schemas.js';

const NO_DIST = 'The wiki has loaded no Quicklisp dist.';
const NAME = text("A Quicklisp project's name.");

const LISTED = object(
  {
    name: NAME,
    title: textOrNull('The title of its article, if it has one.'),
    system: text('The system to give to `ql:quickload`.'),
    released: { ...text('The day of its last release.'), format: 'date' },
    repository: textOrNull('The web address of its source, if that is known.'),
    dependants: integer('How many projects need it.'),
    dist: text('The version of the last loaded dist that has it.'),
    left: flag('Whether it has left Quicklisp since that dist.'),
  },
  { title: 'ListedLibrary' },
);

function toListed(wiki: Wiki, library: ListedLibrary): Value<typeof LISTED> {
  const { name, articles, system, released, repository, dependants, lastDist } = library;
  const dist = lastDist ?? distOf(wiki).version;
  return {
    name,
    title: articles[0] ?? null,
    system,
    released,
    repository,
    dependants,
    dist,
    left: lastDist !== null,
  };
}

export const list = endpoint({
  method: 'GET',
  path: '/libraries',
  access: 'read',
  operationId: 'listLibraries',
  summary: "Lists Quicklisp's projects",
  query: object(
    {
      sort: {
        ...text('The most needed first, the latest release first, or by name.'),
        enum: LIBRARY_SORTS,
        default: 'dependants',
      },
      topic: text('Keeps the projects whose articles are in this topic.'),
      show: {
        ...text('Keeps those that lack an article, or those that have one and have left Quicklisp.'),
        enum: LIBRARY_SUBSETS,
      },
      ...PAGING,
    },
    { optional: ['sort', 'topic', 'show', 'limit', 'after'] },
  ),
  answer: listOf(LISTED, 'In the order of `sort`.'),
  statuses: { 404: NO_DIST },
  costly: true,
  handler: ({ wiki, actor }, { query }) =>
    pageOf(
      query,
      (span) =>
        listLibraries(
          wiki,
          actor,
          { sort: query.sort, show: query.show, topic: query.topic || undefined },
          span,
        ),
      (library) => toListed(wiki, library),
    ),
});

export const get = endpoint({
  method: 'GET',
  path: '/libraries/:name',
  access: 'read',
  operationId: 'getLibrary',
  summary: 'Reads what Quicklisp knows of a project',
  params: object({
    name: text('The name of the project or of one of its systems, as one percent-encoded segment.'),
  }),
  answer: object(
    {
      ...LISTED.properties,
      systems: arrayOf(text("A system's name."), 'All its systems.'),
      needs: arrayOf(NAME, 'The projects that it needs, without what only its tests need.'),
      neededBy: arrayOf(NAME, 'The projects that need it, the most needed first.'),
    },
    { title: 'Library' },
  ),
  statuses: { 404: `${NO_DIST} Or no project or system has this name.` },
  async handler({ wiki, actor }, { params }) {
    const library = await readLibrary(wiki, actor, params.name);
    return {
      ...toListed(wiki, library),
      systems: library.systems,
      needs: library.needs.map(({ name }) => name),
      neededBy: library.neededBy.map(({ name }) => name),
    };
  },
});
