// npm runs this after an install in a checkout, before it packs, and in its own clone when it installs from git.
// package.json skips it where there is no source yet, as in the first layer of an image.
const fs = require('node:fs');
const path = require('node:path');
const { build, ROOT } = require('./build');

const canBuild = fs.existsSync(path.join(ROOT, 'node_modules/@swc/core'));
const isBuilt = fs.existsSync(path.join(ROOT, 'dist/workflow-bundle.js'));
const isPacking = ['pack', 'publish'].includes(process.env.npm_command);

async function prepare() {
  if (canBuild) return build();
  // A checkout that is stripped to its production dependencies keeps the build that it has.
  if (isBuilt && !isPacking) return;
  throw new Error(
    process.env.npm_config_global === 'true'
      ? 'npm cannot build a global install from git. Run "npm pack" with the same URL, and install that tarball.'
      : 'Building Catchflow needs its development dependencies. Run "npm ci --include=dev" first.',
  );
}

prepare().catch((error) => {
  console.error(error.message);
  process.exitCode = 1;
});
