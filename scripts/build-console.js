// Builds the web console into dist/console with Vite.
const fs = require('node:fs');
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const SOURCE = path.join(ROOT, 'src/console');
const OUTPUT = path.join(ROOT, 'dist/console');
const LICENSES = 'third-party-licenses.md';
const FONTS = ['@fontsource-variable/inter', '@fontsource-variable/jetbrains-mono'];

/** The files outside src/console that it imports. */
const BORROWED = [
  'src/api/run-statuses.ts',
  'src/template/json.ts',
  'src/template/names.ts',
  'src/template/position.ts',
  'flows/confirm.yaml',
  'flows/hello.yaml',
  'flows/mouse-and-key.yaml',
  'flows/quiz.yaml',
].map((file) => path.normalize(file));

const isConsoleSource = (file) => file.startsWith(path.normalize('src/console/'));
const isConsoleInput = (file) => isConsoleSource(file) || BORROWED.includes(file);
const isConsoleBuilt = () => fs.existsSync(path.join(OUTPUT, 'index.html'));

async function buildConsole() {
  const { NODE_ENV } = process.env;
  // Jest sets it to "test", which would bundle React's slow development build.
  process.env.NODE_ENV = 'production';
  const staging = `${OUTPUT}.partial`;
  try {
    const { build } = await import('vite');
    await build({
      root: SOURCE,
      // Relative, so that the console works under any path.
      base: './',
      configFile: false,
      envDir: false,
      logLevel: 'warn',
      build: {
        outDir: staging,
        emptyOutDir: true,
        // The Content-Security-Policy refuses data: URLs.
        assetsInlineLimit: 0,
        chunkSizeWarningLimit: 1000,
        reportCompressedSize: false,
        license: { fileName: LICENSES },
        // The libraries' "use client" means nothing without a server renderer.
        rolldownOptions: { checks: { moduleLevelDirective: false, bundlerTimings: false } },
      },
    });
  } finally {
    if (NODE_ENV === undefined) delete process.env.NODE_ENV;
    else process.env.NODE_ENV = NODE_ENV;
  }
  // Vite lists the licences of code only.
  for (const font of FONTS) {
    const license = fs.readFileSync(path.join(ROOT, 'node_modules', font, 'LICENSE'), 'utf8');
    fs.appendFileSync(path.join(staging, LICENSES), `\n## ${font}\n\n${license}`);
  }
  fs.rmSync(OUTPUT, { recursive: true, force: true });
  fs.renameSync(staging, OUTPUT);
}

module.exports = { BORROWED, buildConsole, isConsoleBuilt, isConsoleInput, isConsoleSource };
