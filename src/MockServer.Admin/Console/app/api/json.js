// JSON whose numbers keep their digits: JSON.parse rounds 19-digit ids, and turns 1.10 into 1.1.
import { LosslessNumber, parse } from '../../vendor/lossless-json.js';

/** @param {string} text @returns {Data} */
export const parseJson = (text) => parse(text, null, (digits) => (String(Number(digits)) === digits ? Number(digits) : new LosslessNumber(digits)));

/** @param {Data} value */
export const isExactNumber = (value) => value instanceof Object && Object.getPrototypeOf(value) === LosslessNumber.prototype;

/** @param {Data} value */
export const isScalar = (value) => value === null || typeof value !== 'object' || isExactNumber(value);

/**
 * Indented, but a short list of scalars stays on one line. The library's writer is not used, since it takes any
 * object with an `isLosslessNumber` field for a number.
 * @param {Data} value
 * @param {number} [width] Anything that fits in this many columns stays on one line.
 * @returns {string}
 */
export function formatJson(value, width = 0, indent = '') {
  if (isScalar(value)) {
    return isExactNumber(value) ? value.value : JSON.stringify(value ?? null);
  }

  const inner = `${indent}  `;
  const isList = Array.isArray(value);
  const parts = isList
    ? value.map((item) => formatJson(item, width, inner))
    : Object.entries(value).flatMap(([name, item]) => (item === undefined ? [] : `${JSON.stringify(name)}: ${formatJson(item, width, inner)}`));
  const [open, close] = isList ? '[]' : '{}';
  const line = parts.join(', ');
  const maxLength = isList && value.every(isScalar) ? Math.max(60, width) : width - indent.length;
  const isShort = parts.length === 0 || (line.length < maxLength && !line.includes('\n'));
  return isShort ? open + line + close : `${open}\n${inner}${parts.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** A value on one line; text without its quotes. @param {Data} value */
export const inline = (value) => (typeof value === 'string' ? value : formatJson(value, Infinity));

/** @param {Data} value */
export const isObject = (value) => value !== undefined && !isScalar(value) && !Array.isArray(value);

/** What was typed into a field: JSON if it is that, and else text. @param {string} text @returns {Data} */
export function readLoosely(text) {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}

/** The reverse: text has quotes only if it would otherwise be read as something else. @param {Data} value */
export const spellLoosely = (value) =>
  typeof value === 'string' && readLoosely(value) === value && !value.includes('\n') ? value : formatJson(value, Infinity);

/** The values inside objects, by their dotted paths. A list is one value. @param {Data} value @returns {[string, Data][]} */
export function leavesOf(value, path = '') {
  const names = isObject(value) ? Object.keys(value) : [];
  if (names.length === 0 || names.some((name) => name === '' || name.includes('.'))) {
    return [[path || '$', value]];
  }

  return names.flatMap((name) => leavesOf(value[name], path ? `${path}.${name}` : name));
}
