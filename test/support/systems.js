import { dirname } from 'node:path';

/** Loads a dist that has these projects, each with the names of its systems. */
export function loadSystems(wiki, projects, version = '2025-06-22') {
  const lines = (make) => Object.entries(projects).flatMap(make).join('');
  const url = (name) => `http://beta.quicklisp.org/archive/${name}/2020-01-01/${name}.tgz`;
  const release = ([name, systems]) =>
    `${name} ${url(name)} 1 ${'0'.repeat(32)} ${'0'.repeat(40)} ${name} ${systems.map((each) => `${each}.asd`).join(' ')}\n`;
  wiki.file(
    'releases.txt',
    `# project url size file-md5 content-sha1 prefix [system-file1..system-fileN]\n${lines(release)}`,
  );
  wiki.file(
    'systems.txt',
    `# project system-file system-name [dependency1..dependencyN]\n${lines(([name, systems]) => systems.map((each) => `${name} ${each} ${each}\n`))}`,
  );
  return wiki.run([
    'quicklisp',
    dirname(wiki.file('distinfo.txt', `name: quicklisp\nversion: ${version}\n`)),
  ]);
}
