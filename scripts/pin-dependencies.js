// Makes the package install the versions of package-lock.json, by keeping package.json in step with that file.
// npm runs this after every change of the dependencies, and before it packs.
//
// npm ignores a package's lock file, and also its npm-shrinkwrap.json when it comes from a tarball or a git URL. So the
// dependencies are bundled. One with native code cannot be, since it would fit only the machine that packed it, and npm
// runs no install script of a bundled package. It gets an exact version instead.
import { readFileSync, writeFileSync } from 'node:fs';

const before = readFileSync('package.json', 'utf8');
const manifest = JSON.parse(before);
const { packages } = JSON.parse(readFileSync('package-lock.json', 'utf8'));

/** The lock file's key for the package `name`, as Node would find it from the package at `path`. */
function resolve(path, name) {
  const key = `${path && `${path}/`}node_modules/${name}`;
  if (key in packages) return key;
  return path ? resolve(path.slice(0, Math.max(0, path.lastIndexOf('/node_modules/'))), name) : undefined;
}

/** Whether the package, or any that it needs, is built or chosen for the machine. */
function isNative(path, seen = new Set()) {
  if (!path || seen.has(path)) return false;
  seen.add(path);
  const { hasInstallScript, os, cpu, dependencies, optionalDependencies } = packages[path];
  if (hasInstallScript || os || cpu) return true;
  return Object.keys({ ...dependencies, ...optionalDependencies }).some((name) =>
    isNative(resolve(path, name), seen),
  );
}

manifest.bundleDependencies = [];
for (const name of Object.keys(manifest.dependencies)) {
  const path = resolve('', name);
  if (isNative(path)) manifest.dependencies[name] = packages[path].version;
  else manifest.bundleDependencies.push(name);
}

const after = `${JSON.stringify(manifest, null, 2)}\n`;
if (after !== before) writeFileSync('package.json', after);
