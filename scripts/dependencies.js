const fs = require('node:fs');
const path = require('node:path');
const { ROOT } = require('./build');

const BUILD_SCRIPTS = ['scripts/build.js', 'scripts/build-console.js'];

const read = (file) => fs.readFileSync(path.join(ROOT, file), 'utf8');

function packagesIn(lockFile) {
  return fs.existsSync(path.join(ROOT, lockFile)) ? JSON.parse(read(lockFile)).packages : {};
}

/** package.json with only the development dependencies that the build, or the console that it bundles, names. */
function manifestToBuild() {
  const { name, version, dependencies, devDependencies } = JSON.parse(read('package.json'));
  const consoleFiles = fs
    .readdirSync(path.join(ROOT, 'src/console'), { recursive: true })
    .filter((file) => /\.(tsx?|css)$/.test(file))
    .map((file) => path.join('src/console', file));
  const source = [...BUILD_SCRIPTS, ...consoleFiles].map(read).join('\n');
  const named = Object.entries(devDependencies).filter(
    ([dependency]) => source.includes(`'${dependency}'`) || source.includes(`'${dependency}/`),
  );
  return { name, version, dependencies, devDependencies: Object.fromEntries(named) };
}

function dependenciesAreCurrent({ withTestTools }) {
  const installed = packagesIn('node_modules/.package-lock.json');
  const locked = Object.entries(packagesIn('package-lock.json'));
  const lacking = locked.filter(([place, { version, optional, devOptional }]) =>
    place in installed ? installed[place].version !== version : !(place === '' || optional || devOptional),
  );
  if (lacking.length === 0 || withTestTools) return lacking.length === 0;
  const toBuild = Object.keys(manifestToBuild().devDependencies).map((name) => `node_modules/${name}`);
  return lacking.every(([place, { dev }]) => dev && !(place in installed) && !toBuild.includes(place));
}

module.exports = { dependenciesAreCurrent, manifestToBuild };
