// Loaded on first use: most templates need none, and offline commands must start quickly.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as Croner from 'croner';
import type * as Entities from 'entities';
import type * as Re2 from 're2js';
import type * as Polyfill from 'temporal-polyfill';
import type * as Yaml from 'yaml';

/** The allow-list. Each of these takes plain text, numbers or an array, and reads no property that a user names. */
interface NunjucksFilters {
  batch<T>(items: readonly T[], size: number): T[][];
  capitalize(text: string): string;
  forceescape(text: string): { toString(): string };
  indent(text: string, width: number, indentsFirst: boolean): string;
  int(text: string, fallback: undefined, base: number): number | undefined;
  nl2br(text: string): string;
  replace(text: string, old: string, replacement: string, count: number): string;
  round(value: number, precision: number, method: string): number;
}

let loadedCroner: typeof Croner | undefined;
let loadedEntities: typeof Entities | undefined;
let loadedYaml: typeof Yaml | undefined;
let loadedPolyfill: typeof Polyfill | undefined;
let loadedRe2: typeof Re2 | undefined;
let loadedFilters: NunjucksFilters | undefined;

export function croner(): typeof Croner {
  return (loadedCroner ??= require('croner') as typeof Croner);
}

/** ECMAScript's Temporal, which is no relation of the workflow server. */
export function temporal(): typeof Polyfill.Temporal {
  return (loadedPolyfill ??= require('temporal-polyfill') as typeof Polyfill).Temporal;
}

export function entities(): typeof Entities {
  return (loadedEntities ??= require('entities') as typeof Entities);
}

export function yaml(): typeof Yaml {
  return (loadedYaml ??= require('yaml') as typeof Yaml);
}

export function re2(): typeof Re2 {
  return (loadedRe2 ??= require('re2js') as typeof Re2);
}

/** This module of nunjucks does not load its compiler, which would let a template run JavaScript. */
export function nunjucks(): NunjucksFilters {
  return (loadedFilters ??= require('nunjucks/src/filters') as NunjucksFilters);
}
