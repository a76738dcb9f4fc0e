import type { Axis, SimulationResult } from '@polarkit/core';
import { parse } from 'csv-parse/browser/esm/sync';
import { fileError, quote } from '../file-error.js';
import { parseNumber } from '../text/numbers.js';
import { AXIS_FIELDS, ascending, type Curve, type CurvePoint } from './curve.js';

const FIGURES = [
  ...['ebn0Db', 'esn0Db', 'probability', 'frames', 'frameErrors', 'bitErrors'],
  ...['undetectedErrors', 'mlErrors', 'bler', 'blerLow', 'blerHigh', 'ber'],
  ...['meanIterations', 'meanWork', 'meanLatencyCycles', 'p99LatencyCycles', 'maxLatencyCycles'],
  ...['decodeSeconds', 'seconds'],
] as const;
const RATES: readonly string[] = ['probability', 'bler', 'blerLow', 'blerHigh', 'ber'];
const COLUMNS = ['decoder', ...FIGURES, 'length', 'dimension', 'axis'] as const;
const ALIASES = { fer: 'bler', ebn0: 'ebn0Db', esn0: 'esn0Db', n: 'length', k: 'dimension' };

/** Columns by their names in lower case, without punctuation: "Eb/N0 (dB)" is `ebn0Db`. */
const COLUMN_NAMES = new Map([
  ...COLUMNS.map((name) => [name.toLowerCase(), name] as const),
  ...Object.entries(ALIASES),
]);

/** What a spreadsheet would run as a formula. An apostrophe in front keeps it text. */
const FORMULA = /^'*[=+\-@\t\r]/;

function cell(value: string | number | null | undefined): string {
  if (typeof value !== 'string') return String(value ?? '');
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",;\t\r\n#%]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** A row for each point, under the field names of the result file. */
export function formatResultCsv({ config, points }: SimulationResult): string {
  const { length, dimension, axis } = config;
  const rows = points.map((point) => {
    const fields = { ...point, length, dimension, axis };
    return COLUMNS.map((name) => cell(fields[name]));
  });
  return [COLUMNS, ...rows].map((row) => `${row.join(',')}\n`).join('');
}

function columnOf(heading: string): string | undefined {
  return COLUMN_NAMES.get(heading.toLowerCase().replace(/[^a-z0-9]/g, ''));
}

interface Row {
  readonly line: number;
  readonly cells: Readonly<Record<string, string>>;
}

/** The rows below the first line that names a BLER column, by the names in that line. */
function readRows(text: string, fileName: string): Row[] {
  const lines = text.split('\n').map((line) => (/^\s*[#%]/.test(line) ? '' : line));
  const start = lines.findIndex((line) => {
    const columns = line.split(/[,;\t|]/).map(columnOf);
    return columns.includes('bler') && columns.length > 1;
  });
  if (start < 0) {
    const expected = 'a result in JSON, a CSV file with a bler column, or an AFF3CT trace';
    throw fileError(fileName, undefined, `expected ${expected}.`);
  }
  const delimiter = /[,;\t|]/.exec(lines[start])?.[0];
  const table = '\n'.repeat(start) + lines.slice(start).join('\n');
  const records: { line: number; record: string[] }[] = [];
  try {
    parse(table, {
      delimiter,
      trim: true,
      skip_empty_lines: true,
      relax_column_count: true,
      on_record: (record, { lines: line }) => {
        if (record.some((value) => value !== '')) records.push({ line, record });
        return null;
      },
    });
  } catch (error) {
    throw fileError(fileName, Object(error).lines, 'a quotation mark is misplaced or not closed.');
  }
  const [{ record: headings }, ...rows] = records;
  const columns = headings.map(columnOf);
  const width = headings.findLastIndex((heading) => heading !== '') + 1;
  const repeated = columns.find((name, i) => name && columns.indexOf(name) < i);
  if (repeated) throw fileError(fileName, start + 1, `found two columns for ${repeated}.`);
  return rows.map(({ line, record }) => {
    if (record.length < width || record.slice(headings.length).some((value) => value !== '')) {
      throw fileError(fileName, line, `found ${record.length} cells, expected ${width}.`);
    }
    return { line, cells: Object.fromEntries(columns.map((name, i) => [name, record[i] ?? ''])) };
  });
}

/** A comma is a decimal one, except where it could as well group the thousands of a count. */
function figure({ line, cells }: Row, name: string, fileName: string): number | undefined {
  const text = cells[name];
  if (!text) return undefined;
  const isCount = /^(frames|length|dimension)$|Errors$/.test(name);
  const isGrouped = isCount && /^[1-9]\d{0,2}([,.\s']\d{3})+$/.test(text);
  const value = parseNumber(isGrouped ? text.replace(/\D/g, '') : text.replace(',', '.'));
  const least = name.endsWith('Db') ? -Number.MAX_VALUE : 0;
  const most = RATES.includes(name) ? 1 : Number.MAX_VALUE;
  if (value !== undefined && value >= least && value <= most) return value;
  const expected = most === 1 ? 'a number from 0 to 1' : 'a number';
  throw fileError(fileName, line, `found ${quote(text)} under ${name}, expected ${expected}.`);
}

function axisOf({ line, cells }: Row, fileName: string): Axis {
  const axes = (Object.keys(AXIS_FIELDS) as Axis[]).filter((axis) => cells[AXIS_FIELDS[axis]]);
  if (axes.length > 0) return axes.find((axis) => axis === cells.axis) ?? axes[0];
  throw fileError(fileName, line, 'expected a value under ebn0Db, esn0Db or probability.');
}

/** Reads what `formatResultCsv` writes, also after a spreadsheet saved it, and tables like it. */
export function csvCurves(text: string, fileName: string): Curve[] {
  const curves = new Map<string, Curve & { points: CurvePoint[] }>();
  for (const row of readRows(text, fileName)) {
    const figures = FIGURES.map((name) => [name, figure(row, name, fileName)] as const);
    const point = Object.fromEntries(figures.filter(([, value]) => value !== undefined));
    const axis = axisOf(row, fileName);
    const [value, bler] = [point[AXIS_FIELDS[axis]], point.bler];
    if (value === undefined || bler === undefined) {
      throw fileError(fileName, row.line, 'expected a value under bler.');
    }
    const name = row.cells.decoder || fileName;
    const label = FORMULA.test(name) ? name.replace(/^'/, '') : name;
    const [length, dimension] = ['length', 'dimension'].map((key) => figure(row, key, fileName));
    const key = JSON.stringify([label, axis, length, dimension]);
    const curve = curves.get(key) ?? { label, axis, length, dimension, points: [] };
    curves.set(key, curve);
    if (point.frames !== 0) curve.points.push({ ...point, value, bler });
  }
  return [...curves.values()].map((curve) => ({ ...curve, points: ascending(curve.points) }));
}
