// Which part of the source may import which, as a lint rule.
const path = require('node:path');

const ROOT = path.join(__dirname, '..');
const PURE = ['src/engine', 'src/template', 'src/language', 'src/ledger', 'src/rules'];
const AMBIENT = ['src/clock', 'src/settings', 'src/logging'];
const SERVER_SIDE = [
  'src/store',
  'src/metrics',
  'src/service',
  'src/delivery',
  'src/temporal',
  'src/gateway',
  'src/server',
  'activities',
];
const NO_IO = /^(node:(?!util$|crypto$|buffer$)|@nestjs\/|@temporalio\/|kysely|pg$|@photostructure\/)/;
const DATABASE = /^(kysely|pg$|@photostructure\/)/;

/**
 * `only` lists all the parts that a part may import, and `never` those that it may not. `types` may be imported
 * with `import type` all the same. `packages` matches the packages that it may not import.
 */
const LAYERS = {
  workflows: { only: ['src/engine'], types: ['activities'], packages: /^(?!@temporalio\/workflow$)/ },
  activities: { never: ['src/gateway', 'src/cli', 'src/console', 'src/server'], packages: DATABASE },
  'src/engine': { only: [], packages: /./ },
  'src/template': { only: [], packages: NO_IO },
  'src/language': { only: ['src/engine', 'src/template'], packages: NO_IO },
  'src/ledger': { only: [], types: ['src/engine'], packages: /./ },
  'src/api': { only: [], types: ['src/engine', 'src/ledger', 'src/template', 'src/language'], packages: /./ },
  'src/rules': { only: PURE, types: ['src/api'], packages: NO_IO },
  'src/simulator': { only: PURE, packages: NO_IO },
  'src/flow-tests': { only: [...PURE, 'src/simulator', 'src/api'], packages: NO_IO },
  'src/backtest': { only: [...PURE, 'src/simulator', 'src/flow-tests'], types: ['src/api'], packages: NO_IO },
  'src/secrets': { only: [...PURE, ...AMBIENT], packages: DATABASE },
  'src/service': {
    only: [...PURE, ...AMBIENT, 'src/store', 'src/metrics', 'src/secrets', 'src/backtest'],
    types: ['src/api'],
    packages: DATABASE,
  },
  'src/delivery': {
    only: ['src/engine', ...AMBIENT, 'src/store', 'src/service', 'src/temporal'],
    packages: DATABASE,
  },
  'src/metrics': { only: ['src/clock'], types: ['src/store'] },
  'src/clock': { only: [] },
  'src/store': { only: ['src/clock', 'src/engine', 'src/ledger'] },
  'src/settings': { only: ['src/engine'] },
  'src/logging': { only: ['src/settings'] },
  'src/temporal': { only: ['src/engine', ...AMBIENT], types: ['workflows'], packages: DATABASE },
  'src/gateway': { never: ['src/cli', 'src/server', 'activities', 'workflows'], packages: DATABASE },
  'src/server': { never: ['src/cli', 'workflows'] },
  'src/cli': { never: SERVER_SIDE.filter((part) => part !== 'src/server') },
  'src/sdk': { never: [...SERVER_SIDE, 'src/cli'] },
  'src/packs': { never: [...SERVER_SIDE, 'src/cli'] },
  'src/console': { never: [...SERVER_SIDE, 'src/cli'] },
};

function partOf(file) {
  const [top, second] = path.relative(ROOT, file).split(path.sep);
  return top === 'src' ? `src/${second}` : top;
}

const direction = {
  meta: { type: 'problem', schema: [] },
  create(context) {
    const from = partOf(context.filename);
    const { only, never = [], types = [], packages } = LAYERS[from];

    function check({ source, importKind, exportKind }) {
      if (typeof source?.value !== 'string') return;
      const isOurs = source.value.startsWith('.');
      const to = isOurs ? partOf(path.resolve(path.dirname(context.filename), source.value)) : source.value;
      if (to === from || ([importKind, exportKind].includes('type') && types.includes(to))) return;
      const refused = isOurs ? never.includes(to) || (only && !only.includes(to)) : packages?.test(to);
      if (refused) {
        context.report({ node: source, message: `${from} may not import ${to}. See scripts/layers.js.` });
      }
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

const layerRules = [
  {
    files: Object.keys(LAYERS).map((part) => `${part}/**/*.{ts,tsx}`),
    plugins: { layers: { rules: { direction } } },
    rules: { 'layers/direction': 'error' },
  },
];

module.exports = { layerRules };
