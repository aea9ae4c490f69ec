// Serves, and after each change to the source builds and serves again. Arguments go to `catchflow serve`.
const { spawn } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { build, ROOT, SOURCE_FOLDERS } = require('./build');

let stopServer = async () => {};
let queue = Promise.resolve();
let quietTimer;
let ending = false;

function startServer() {
  const args = [
    '--enable-source-maps',
    path.join(ROOT, 'dist/src/main.js'),
    'serve',
    ...process.argv.slice(2),
  ];
  const server = spawn(process.execPath, args, { stdio: 'inherit' });
  const exited = new Promise((resolve) => server.on('exit', resolve));
  stopServer = () => {
    server.kill('SIGTERM');
    return exited;
  };
}

async function reload() {
  try {
    await build();
  } catch (error) {
    console.error(`${error.message}\nThe last good build keeps running.`);
    return;
  }
  await stopServer();
  if (!ending) startServer();
}

function onChange(_, file) {
  if (/^\.|~$/.test(path.basename(file ?? ''))) return;
  clearTimeout(quietTimer);
  quietTimer = setTimeout(() => (queue = queue.then(reload)), 100);
}

// Watching each folder, not each file, survives editors that save by renaming.
const watched = new Set();
function watchFolders() {
  for (const top of SOURCE_FOLDERS.map((folder) => path.join(ROOT, folder))) {
    const below = fs.readdirSync(top, { recursive: true }).map((entry) => path.join(top, entry));
    for (const folder of [top, ...below]) {
      const stats = fs.statSync(folder, { throwIfNoEntry: false });
      const identity = `${folder}:${stats?.birthtimeMs}`;
      if (!stats?.isDirectory() || watched.has(identity)) continue;
      watched.add(identity);
      fs.watch(folder, onChange).on('change', watchFolders);
    }
  }
}

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => {
    ending = true;
    void stopServer().then(() => process.exit());
  });
}
watchFolders();
startServer();
