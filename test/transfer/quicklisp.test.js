import { describe, expect, test } from 'vitest';
import { parseReleases, parseSystems } from '../../src/transfer/read/quicklisp/indexes.js';
import { describeProjects } from '../../src/transfer/read/quicklisp/projects.js';
import { repositoryIn } from '../../src/transfer/read/quicklisp/sources.js';
import { distFiles } from '../support/dists.js';

/** The facts of the first project. */
function factsOf(projects) {
  const files = distFiles('2024-01-01', projects);
  const file = (path) => ({ path, text: files[path] });
  return describeProjects(parseReleases(file('releases.txt')), parseSystems(file('systems.txt')))[0];
}

describe('the main system', () => {
  test.each([
    ['oak', 'a oak oak-core', 'oak'],
    ['cl-oak', 'a oak.test oak', 'oak'],
    ['oak-plus', 'a oak+', 'oak+'],
    ['oak', 'oak-db oak2', 'oak2'],
    ['cl-oak', 'org.example.oak.core org.example.oak', 'org.example.oak'],
    ['ci', 'acme-ci-docs acme-ci', 'acme-ci'],
    ['old-ash-kit', 'a oak', 'oak'],
    ['oak', 'oak-admin oak-client oak-server', 'oak-client'],
    ['oak', 'oak-ci oak-demo oak-tests oak-branches', 'oak-branches'],
  ])('of %s, among %s, is %s', (project, systems, main) => {
    expect(factsOf({ [project]: systems.split(' ').map((name) => `${name} ${name}`) }).system).toBe(main);
  });

  test('is otherwise the one that most other projects need', () => {
    expect(factsOf({ oak: ['a a', 'leaf leaf'], ash: ['ash ash leaf'] }).system).toBe('leaf');
  });
});

describe('what a project needs', () => {
  const needsOf = (projects) => factsOf({ ...projects, ash: ['ash ash'] }).needs;

  test.each(
    'oak-test oak.tests oak_tests oak/t oak/testsuite oak-test-suite test-oak oak/test-2 oak/* oak/5am oak/dev oak/development'.split(
      ' ',
    ),
  )('leaves out %s', (name) => expect(needsOf({ oak: ['oak oak', `oak ${name} oak ash`] })).toEqual([]));

  test.each(['oak/xml', 'oak-examples', 'oak-contest', 'oak/testing', 'oak/device'])('counts %s', (name) =>
    expect(needsOf({ oak: ['oak oak', `oak ${name} oak ash`] })).toEqual(['ash']),
  );

  test('leaves out the helpers in a file of tests, and a project that has only tests', () => {
    expect(needsOf({ oak: ['oak oak', 'oak-tests helper ash'] })).toEqual([]);
    expect(needsOf({ oak: ['oak-tests oak-tests ash'] })).toEqual([]);
  });

  test("counts a test framework's own systems, but not its tests", () => {
    expect(needsOf({ 'oak-test': ['oak-test oak-test', 'oak-test oak-test/report ash'] })).toEqual(['ash']);
    expect(needsOf({ 'oak-test': ['oak-test oak-test', 'oak-test oak-test/test ash'] })).toEqual([]);
    expect(needsOf({ oak: ['oak oak oak/test-case', 'oak oak/test-case ash'] })).toEqual(['ash']);
  });

  test('leaves out what comes with the Lisp, what only defines tests, and what nobody has', () => {
    const others = { uiop: ['uiop uiop', 'uiop asdf'], prove: ['prove-asdf prove-asdf'] };
    expect(needsOf({ oak: ['oak oak asdf sb-posix prove-asdf gone'], ...others })).toEqual([]);
    expect(needsOf({ oak: ['oak oak uiop ash/unlisted'], ...others })).toEqual(['uiop', 'ash']);
  });

  test('names one project for a system that two have', () => {
    expect(needsOf({ oak: ['oak oak ash'], alder: ['alder alder', 'ash ash'] })).toEqual(['ash']);
    expect(needsOf({ oak: ['oak oak ash', 'ash ash'] })).toEqual([]);
  });
});

test.each([
  ['git https://github.com/ann/oak.lisp.git', 'https://github.com/ann/oak.lisp'],
  [
    '# Old:\n# git https://old.example/a\n\nLATEST-GITHUB-TAG http://github.com/ann/oak/',
    'https://github.com/ann/oak',
  ],
  ['branched-git git://github.com/ann/oak.git stable', 'https://github.com/ann/oak'],
  ['git git@gitlab.com:ann/trees/oak.git', 'https://gitlab.com/ann/trees/oak'],
  ['git git://git.code.sf.net/p/oak/code', 'https://sourceforge.net/p/oak/code/'],
  ['git git://git.savannah.gnu.org/oak.git', 'https://git.savannah.gnu.org/cgit/oak.git'],
  ['git https://ann:secret@trees.example/oak.git', 'https://trees.example/oak.git'],
  ['https https://github.com/ann/oak/archive/1.tar.gz', 'https://github.com/ann/oak'],
  ['ediware-http oak', 'https://github.com/edicl/oak'],
  ['kmr-git oak', 'http://git.kpe.io/?p=oak.git'],
  ['git git://trees.example/oak.git', undefined],
  ['https https://trees.example/oak.tgz', undefined],
  ['single-file http://trees.example/oak.lisp', undefined],
  ['git javascript:alert(1)', undefined],
  ['cvs :pserver:anonymous@trees.example:/oak', undefined],
  ['new-type oak', undefined],
  ['', undefined],
])('the source %j has the repository %s', (source, repository) => {
  expect(repositoryIn(source)).toBe(repository);
});
