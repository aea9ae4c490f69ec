// Brings dist/ up to date with the source, redoing only what changed. Loads no compiler when nothing did.
const { execFileSync } = require('node:child_process');
const fs = require('node:fs');
const path = require('node:path');
const { setTimeout: sleep } = require('node:timers/promises');
const {
  BORROWED,
  buildConsole,
  isConsoleBuilt,
  isConsoleInput,
  isConsoleSource,
} = require('./build-console');

const ROOT = path.join(__dirname, '..');
const DIST = path.join(ROOT, 'dist');
const SOURCE_FOLDERS = ['src', 'workflows', 'activities'];
const TOOLING = [
  'package-lock.json',
  'scripts/build.js',
  'scripts/build-console.js',
  'scripts/swc-options.js',
];
const WORKFLOW_SOURCE = /^(workflows|src[\\/]engine)[\\/]/;
const SDK_SOURCE = /^src[\\/]sdk[\\/]/;
const BUNDLE = path.join(DIST, 'workflow-bundle.js');
const SCHEMA_TABLE = path.join('src', 'flow-tests', 'schemas.ts');
const SCHEMA_SOURCE = /^src[\\/](language|flow-tests)[\\/]/;
const SCHEMAS = path.join(DIST, 'schemas');
const RECORD = path.join(DIST, '.built.json');
const LOCK = path.join(DIST, '.building');

function listSources() {
  return SOURCE_FOLDERS.filter((folder) => fs.existsSync(path.join(ROOT, folder)))
    .flatMap((folder) =>
      fs.readdirSync(path.join(ROOT, folder), { recursive: true }).map((file) => path.join(folder, file)),
    )
    .filter(
      (file) => !/^\.|~$|\.d\.ts$/.test(path.basename(file)) && fs.statSync(path.join(ROOT, file)).isFile(),
    );
}

function stampOf(file) {
  const { mtimeMs, size } = fs.statSync(path.join(ROOT, file));
  return `${mtimeMs}:${size}`;
}

const outputOf = (file) => path.join(DIST, file.replace(/\.ts$/, '.js'));
const declarationsOf = (output) => output.replace(/\.js$/, '.d.ts');

function plan() {
  const built = fs.existsSync(RECORD) ? JSON.parse(fs.readFileSync(RECORD, 'utf8')) : {};
  const sources = listSources();
  const borrowed = BORROWED.filter((file) => fs.existsSync(path.join(ROOT, file)));
  const stamps = Object.fromEntries(
    [...TOOLING, ...sources, ...borrowed].map((file) => [file, stampOf(file)]),
  );
  const redoAll = TOOLING.some((file) => built[file] !== stamps[file]);
  const isStale = (file) => redoAll || built[file] !== stamps[file];
  const changed = sources.filter(
    (file) => !isConsoleSource(file) && (isStale(file) || !fs.existsSync(outputOf(file))),
  );
  const removed = Object.keys(built).filter((file) => !(file in stamps));
  const bundle =
    sources.includes(path.join('workflows', 'index.ts')) &&
    (!fs.existsSync(BUNDLE) || [...changed, ...removed].some((file) => WORKFLOW_SOURCE.test(file)));
  const schemas =
    sources.includes(SCHEMA_TABLE) &&
    (!fs.existsSync(SCHEMAS) || changed.some((file) => SCHEMA_SOURCE.test(file)));
  const webConsole =
    sources.some(isConsoleSource) &&
    (!isConsoleBuilt() ||
      Object.keys({ ...built, ...stamps })
        .filter(isConsoleInput)
        .some(isStale));
  const current = changed.length + removed.length === 0 && !bundle && !schemas && !webConsole;
  return { stamps, changed, removed, bundle, schemas, webConsole, current };
}

/** A server that starts meanwhile must never read half a file. */
function writeWhole(file, content) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(`${file}.partial`, content, { mode: String(content).startsWith('#!') ? 0o755 : 0o644 });
  fs.renameSync(`${file}.partial`, file);
}

async function compile(file) {
  const source = path.join(ROOT, file);
  const output = outputOf(file);
  if (!file.endsWith('.ts')) return writeWhole(output, fs.readFileSync(source));
  const options = structuredClone(require('./swc-options'));
  if (SDK_SOURCE.test(file)) {
    // Users import the SDK: they need its types, and Node needs a hint to find its names from an ES module.
    options.jsc.experimental = { emitIsolatedDts: true };
    options.module.exportInteropAnnotation = true;
  }
  const {
    code,
    map,
    output: extras,
  } = await require('@swc/core').transformFile(source, {
    ...options,
    sourceMaps: true,
    sourceFileName: path.relative(path.dirname(output), source),
  });
  if (extras) writeWhole(declarationsOf(output), JSON.parse(extras).__swc_isolated_declarations__);
  writeWhole(`${output}.map`, map);
  writeWhole(output, `${code}\n//# sourceMappingURL=${path.basename(output)}.map\n`);
}

async function bundleWorkflows() {
  const { bundleWorkflowCode, DefaultLogger } = require('@temporalio/worker');
  const workflowsPath = path.join(DIST, 'workflows', 'index.js');
  const { code } = await bundleWorkflowCode({
    workflowsPath,
    // Loaded once and frozen, instead of once for each run. So no module of the workflow may hold state.
    preloadModules: [workflowsPath],
    logger: new DefaultLogger('WARN'),
  });
  writeWhole(BUNDLE, code);
}

/** In a process of its own, since this one may have loaded an earlier build. */
function writeSchemas() {
  const script =
    'console.log(JSON.stringify(Object.entries(require(process.argv[1]).SCHEMAS), (_, value) => typeof value === "function" ? value() : value))';
  const printed = execFileSync(process.execPath, ['-e', script, outputOf(SCHEMA_TABLE)]);
  for (const [name, schema] of JSON.parse(printed)) {
    writeWhole(path.join(SCHEMAS, `${name}.json`), `${JSON.stringify(schema, null, 2)}\n`);
  }
}

/** Test files that run side by side each ask for a build. */
async function takeLock() {
  fs.mkdirSync(DIST, { recursive: true });
  for (;;) {
    try {
      fs.writeFileSync(LOCK, '', { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      const held = fs.statSync(LOCK, { throwIfNoEntry: false });
      if (held && Date.now() - held.mtimeMs > 30_000) fs.rmSync(LOCK, { force: true });
      await sleep(100);
    }
  }
  const keepFresh = setInterval(() => fs.writeFileSync(LOCK, ''), 2000);
  const signals = ['SIGINT', 'SIGTERM'];
  const release = () => {
    clearInterval(keepFresh);
    fs.rmSync(LOCK, { force: true });
    for (const signal of signals) process.off(signal, releaseAndEnd);
  };
  const releaseAndEnd = (signal) => {
    release();
    process.kill(process.pid, signal);
  };
  for (const signal of signals) process.on(signal, releaseAndEnd);
  return release;
}

async function build() {
  if (plan().current) return;
  const release = await takeLock();
  try {
    const { stamps, changed, removed, bundle, schemas, webConsole } = plan();
    for (const file of removed) {
      const output = outputOf(file);
      for (const stale of [output, `${output}.map`, declarationsOf(output)])
        fs.rmSync(stale, { force: true });
    }
    if (changed.length > 0)
      console.error(`Compiling ${changed.length} file${changed.length === 1 ? '' : 's'}`);
    await Promise.all(changed.map(compile));
    if (schemas) writeSchemas();
    if (bundle) {
      console.error('Bundling the workflows');
      await bundleWorkflows();
    }
    if (webConsole) {
      console.error('Building the web console');
      await buildConsole();
    }
    writeWhole(RECORD, JSON.stringify(stamps));
  } finally {
    release();
  }
}

module.exports = { build, ROOT, SOURCE_FOLDERS };

if (require.main === module) {
  build().catch((error) => {
    console.error(error.message);
    process.exitCode = 1;
  });
}
