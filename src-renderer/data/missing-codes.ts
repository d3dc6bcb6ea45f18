// Missing codes as they are typed: "-9, 97 to 99, 900 and up".
import type { MissingCodes, VariableView } from '../../src-main/workbench/api/api.ts';

const NUMBER = String.raw`(-?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)`;
const ONE = new RegExp(`^${NUMBER}$`, 'i');
const BETWEEN = new RegExp(`^${NUMBER}(?:\\s+to\\s+|-|\\s+-\\s+)${NUMBER}$`, 'i');
const OPEN = new RegExp(`^${NUMBER}\\s+and\\s+(up|down)$`, 'i');
const SPECIAL = /^\.[a-z_]$/i;
/** One item of the list: a text in double quotes, which may hold commas, or whatever stands before the next comma. */
const ITEM = /\s*(?:"((?:[^"]|"")*)"\s*(?=[,;]|$)|([^,;]+))/g;

/** One number with a thousands mark, or two codes. */
const AMBIGUOUS = /(?<![\d.])(\d{1,2}),(\d{3})(?!\d)/;

const codeText = (code: number | string) =>
  typeof code === 'string' && /[,;"]|^\s|\s$/.test(code) ? `"${code.replaceAll('"', '""')}"` : code;

const itemsIn = (text: string) =>
  [...text.matchAll(ITEM)].map(([, quoted, bare]) => quoted?.replaceAll('""', '"') ?? bare.trim()).filter(Boolean);

export function missingCodesText({ codes, ranges }: MissingCodes): string {
  const spans = ranges.map(({ low, high }) =>
    low === null ? `${high} and down` : high === null ? `${low} and up` : `${low} to ${high}`,
  );
  return [...codes.map(codeText), ...spans].join(', ');
}

/** The codes, or what is wrong with the text. */
export function parseMissingCodes(text: string, kind: VariableView['kind']): MissingCodes | string {
  const [both, first, second] = (kind !== 'text' && AMBIGUOUS.exec(text)) || [];
  if (both)
    return `“${both}” could be one code or two. Write ${first}${second} for one, or ${first}, ${second} for two.`;
  const parsed: MissingCodes = { codes: [], ranges: [] };
  for (const item of itemsIn(text)) {
    const spelt = item.replaceAll('−', '-');
    const [between, open] = [BETWEEN.exec(spelt), OPEN.exec(spelt)];
    if (kind === 'text' || SPECIAL.test(item)) parsed.codes.push(item);
    else if (ONE.test(spelt)) parsed.codes.push(Number(spelt));
    else if (between) {
      const ends = [Number(between[1]), Number(between[2])];
      parsed.ranges.push({ low: Math.min(...ends), high: Math.max(...ends) });
    } else if (open) {
      const end = Number(open[1]);
      parsed.ranges.push(open[2].toLowerCase() === 'up' ? { low: end, high: null } : { low: null, high: end });
    } else return `“${item}” is not a number or a range. Put commas between them, as in -9, 97 to 99.`;
  }
  return parsed;
}
