// Installs and builds whatever is missing or stale. It runs on a fresh clone, so it needs Node alone.
const fs = require('node:fs');
const path = require('node:path');
const { build, ROOT } = require('./build');
const { dependenciesAreCurrent, manifestToBuild } = require('./dependencies');
const { run } = require('./run');

function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19)) {
    throw new Error(`Catchflow needs Node.js 20.19 or later, and this is ${process.versions.node}.`);
  }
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

/** Every native part comes ready built, so no package's install script is needed. */
const INSTALL = ['install', '--include=dev', '--ignore-scripts', '--no-save', '--no-audit', '--no-fund'];

/** Leaves out the tools of the tests, which are half of all packages. npm cannot, so it is given a shorter manifest. */
async function installWithoutTestTools() {
  const folder = path.join(ROOT, '.installing');
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder);
  try {
    fs.writeFileSync(path.join(folder, 'package.json'), JSON.stringify(manifestToBuild()));
    for (const file of ['package-lock.json', '.npmrc'])
      fs.copyFileSync(path.join(ROOT, file), path.join(folder, file));
    await npm('Installing dependencies', [...INSTALL, '--prefix', folder]);
    fs.renameSync(path.join(folder, 'node_modules'), path.join(ROOT, 'node_modules'));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

async function catchUp({ withTestTools }) {
  checkNode();
  if (!withTestTools && !fs.existsSync(path.join(ROOT, 'node_modules'))) await installWithoutTestTools();
  else if (!dependenciesAreCurrent({ withTestTools })) await npm('Installing dependencies', INSTALL);
  await build();
}

catchUp({ withTestTools: process.env.npm_lifecycle_event !== 'start' }).catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
