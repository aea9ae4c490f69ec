// Installs and builds whatever is missing or stale. It runs on a fresh clone, so it needs Node alone.
const fs = require('node:fs');
const path = require('node:path');
const { build, ROOT } = require('./build');
const { run } = require('./run');

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    throw new Error(`Catchflow needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
  }
}

function packagesIn(lockFile) {
  const file = path.join(ROOT, lockFile);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, 'utf8')).packages : {};
}

function dependenciesAreCurrent() {
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([place, { version, optional, devOptional }]) =>
      place in installed ? installed[place].version === version : place === '' || optional || devOptional,
  );
}

async function npm(announcement, args) {
  console.error(announcement);
  const began = Date.now();
  const tick = () => console.error(`  still working, ${Math.round((Date.now() - began) / 1000)} s`);
  // On a terminal, npm shows a spinner of its own.
  const ticker = process.stderr.isTTY ? undefined : setInterval(tick, 10_000);
  const code = await run('npm', args).finally(() => clearInterval(ticker));
  if (code !== 0)
    throw new Error(`"npm ${args.join(' ')}" failed. Mend what it reports above, then try again.`);
}

async function catchUp() {
  checkNode();
  if (!dependenciesAreCurrent()) {
    // Every native part comes ready built, so no package's install script is needed.
    const options = ['--include=dev', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'];
    await npm('Installing dependencies', ['install', ...options]);
  }
  await build();
}

catchUp().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
