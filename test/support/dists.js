import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

/**
 * The three files of a small dist. `projects` gives each project's lines of systems.txt without their first word,
 * as "file system dependency…", and `dates` the releases that are not of 2020-01-01.
 */
export function distFiles(version, projects, dates = {}) {
  const releases = Object.entries(projects).map(([name, systems]) => {
    const files = [...new Set(systems.map((line) => `${line.split(' ')[0]}.asd`))].join(' ');
    const url = `http://dist.example/archive/${name}/${dates[name] ?? '2020-01-01'}/${name}.tgz`;
    return `${name} ${url} 100 ${'a'.repeat(32)} ${'b'.repeat(40)} ${name}-1 ${files}\n`;
  });
  const systems = Object.entries(projects).flatMap(([name, lines]) =>
    lines.map((line) => `${name} ${line}\n`),
  );
  return {
    'distinfo.txt': `name: quicklisp\nversion: ${version}\n`,
    'releases.txt': `# project url size file-md5 content-sha1 prefix files\n${releases.join('')}`,
    'systems.txt': `# project system-file system-name dependencies\n${systems.join('')}`,
  };
}

/** Writes files into a folder beside the wiki's data, and returns its path. */
export function writeDist(wiki, files, folder = 'dist') {
  mkdirSync(join(wiki.folder, folder), { recursive: true });
  for (const [name, text] of Object.entries(files)) wiki.file(`${folder}/${name}`, text);
  return join(wiki.folder, folder);
}

/** Loads a dist of these projects, each with the names of its systems, which need nothing. */
export function loadSystems(wiki, projects, version = '2025-06-22') {
  const lines = Object.entries(projects).map(([name, systems]) => [
    name,
    systems.map((each) => `${each} ${each}`),
  ]);
  return wiki.run(['quicklisp', writeDist(wiki, distFiles(version, Object.fromEntries(lines)))]);
}
