import { expect, test } from 'vitest';
import { anchorFragments, sectionFor, sectionsOf } from '../../src/convert/fragments.js';
import { writeSource } from '../../src/convert/source.js';
import { parseBody } from '../../src/convert/tree.js';

test.each([
  ['<h2>On Linux</h2>', '#on_linux', '#on-linux', '<h2>On Linux</h2>'],
  ['<h2 id="x">A</h2>', '#x', '#a', '<h2>A</h2>'],
  ['<h2>A</h2><h2>A</h2>', '#a-1', '#a-2', '<h2>A</h2><h2>A</h2>'],
  ['<a id="my place"></a>', '#my%20place', '#my-place', '<a name="my-place"></a>'],
  ['<dl><dt id="x">T</dt></dl>', '#x', '#x', '<dl><dt><a name="x"></a>T</dt></dl>'],
  [
    '<table><tr id="x"><td>1</td></tr></table>',
    '#x',
    '#x',
    '<table><tr><td><a name="x"></a>1</td></tr></table>',
  ],
  ['<a href="/b"><b id="x">B</b></a>', '#x', '#x', '<a name="x"></a><a href="/b"><b>B</b></a>'],
])('in %s, a link to %s leads to its place', (html, href, written, target) => {
  const root = parseBody(`<a href="${href}">go</a>${html}`);
  anchorFragments(root);
  expect(writeSource(root, { note() {} }).replaceAll('\n', '')).toBe(`<a href="${written}">go</a>${target}`);
});

test("a link names another page's section as the wiki will", () => {
  const sections = sectionsOf(parseBody('<h2>Content</h2><h2 id="own">Second part!</h2><a name="Old"></a>'));
  const fragments = ['content', 'second_part', 'own', 'Old', 'Not_there', '-'];
  expect(fragments.map((fragment) => sectionFor(sections, fragment))).toEqual([
    'content-2',
    'second-part',
    'second-part',
    'Old',
    'Not there',
    '',
  ]);
});
