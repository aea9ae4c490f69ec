import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { decodeText, type Diagnostic, SourceError } from '../../language';
import { quote, suggest } from '../../language/diagnostics';
import { parseDocument } from '../../language/yaml/document';
import { Field } from '../../language/yaml/field';
import { describeError, type Logger } from '../../logging';
import { nameSetting, PACK_NAMES, StartupError } from '../../settings';
import { hookConfig } from '../webhook/config';
import { PACK_TYPES } from './pack-types';
import type { PackEntry, PacksFile } from './packs-file';
import { readEntry } from './read-entry';
import { commonKeys } from './schema';

interface CheckedPacksFile {
  path: string;
  source: string;
  diagnostics: Diagnostic[];
  /** Undefined if there is an error. */
  file?: PacksFile;
}

/** Reads no secret and reaches no server. Throws a StartupError if the file cannot be opened. */
export function checkPacksFile(path: string): CheckedPacksFile {
  let source = '';
  try {
    source = decodeText(readBytes(path));
    const { root, report } = parseDocument(source);
    const file = readRoot(
      new Field({ report, version: '1.2', lenient: false }, root),
      dirname(resolve(path)),
    );
    return { path, source, diagnostics: report.diagnostics(), file: report.hasErrors ? undefined : file };
  } catch (error) {
    if (error instanceof SourceError) return { path, source, diagnostics: error.diagnostics };
    throw error;
  }
}

/** Logs the file's warnings, and throws a StartupError with its errors. */
export function readPacksFile(path: string, logger: Logger): PacksFile {
  const { file, diagnostics } = checkPacksFile(path);
  const describe = ({ line, column, path: keys, message, fix }: Diagnostic): string =>
    [`${path}:${line}:${column}:`, keys && `${keys}:`, message, fix].filter(Boolean).join(' ');
  if (!file) {
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    throw new StartupError(['The packs file has errors.', ...errors.map(describe)].join('\n'));
  }
  for (const warning of diagnostics) logger.warn(describe(warning));
  return file;
}

function readBytes(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new StartupError(
      `The packs file cannot be read: ${describeError(error)}. Check ${nameSetting('packsFile')}.`,
    );
  }
}

function readRoot(root: Field, folder: string): PacksFile {
  const file: PacksFile = { packs: [], hooks: new Map() };
  for (const section of root.entries('{ hooks: …, packs: … }')) {
    if (section.key === 'packs') {
      file.packs = section.entries('{ Name: { type: … } }').flatMap((pack) => readPack(pack, folder) ?? []);
    } else if (section.key === 'hooks') {
      for (const hook of section.entries('{ name: { sender: … } }')) {
        checkName(hook);
        file.hooks.set(hook.key, readEntry(hook, hook.entries('{ sender: …, secret: … }'), hookConfig));
      }
    } else {
      const fix = suggest(section.key, ['hooks', 'packs'], 'Indent it under one of');
      section.report('error', `${section.label} is not a key of the packs file.`, fix, 'key');
    }
  }
  return file;
}

function readPack(pack: Field, folder: string): PackEntry | undefined {
  checkName(pack);
  if (PACK_NAMES.some((name) => name === pack.key)) {
    pack.report('error', `${pack.label} is the name of a built-in pack.`, 'Choose another.', 'key');
  }
  const fields = pack.entries('{ type: … }');
  const typeField = fields.find(({ key }) => key === 'type');
  const typeName = typeField?.text() ?? '';
  const type = Object.hasOwn(PACK_TYPES, typeName) ? PACK_TYPES[typeName] : undefined;
  if (!type) {
    const fix = suggest(typeName, Object.keys(PACK_TYPES), 'The types are');
    if (typeField) typeField.error(`There is no type ${quote(typeName)}.`, fix);
    else pack.report('error', `"type" is missing from ${pack.label}.`, fix, 'key');
    return undefined;
  }

  const common = commonKeys(type.timeout);
  const commonNames = Object.keys(common.shape);
  const isCommon = ({ key }: Field): boolean => commonNames.includes(key);
  const ownFields = fields.filter((field) => field !== typeField && !isCommon(field));
  const own = readEntry(pack, ownFields, type.config, commonNames);
  const { written } = readEntry(pack, fields.filter(isCommon), common);
  const { data } = common.safeParse(written);
  if (!data) {
    const { hasErrors } = pack.reading.report;
    if (!hasErrors)
      pack.report('error', `${commonNames.join(', ')} cannot be secrets.`, 'Write their values.', 'key');
    return undefined;
  }
  const { labels, concurrency, timeout: timeoutMs, maxOutput: maxOutputBytes } = data;
  return { ...own, name: pack.key, type, folder, labels, concurrency, timeoutMs, maxOutputBytes };
}

/** A name has to stand in a URL's path. */
function checkName(field: Field): void {
  if (/^(?!\.+$)[^/\p{Cc}]{1,200}$/u.test(field.key)) return;
  field.report('error', `${field.label} cannot be a name.`, 'Use letters, digits, - and _.', 'key');
}
