import { lstatSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openAtomicFile, readInputFile, writeFileAtomically } from '@polarkit/formats/node';
import { afterEach, beforeEach, expect, test } from 'vitest';

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), 'polarkit-'));
});
afterEach(() => rmSync(folder, { recursive: true }));

test('a file keeps its old contents until the new ones are whole', async () => {
  const path = join(folder, 'result');
  await writeFileAtomically(path, 'old');
  for (const [end, contents] of [
    ['discard', 'old'],
    ['commit', 'new'],
  ]) {
    const file = await openAtomicFile(path);
    await file.append('new');
    expect(readFileSync(path, 'utf8')).toBe('old');
    await file[end]();
    expect(readFileSync(path, 'utf8')).toBe(contents);
    expect(readdirSync(folder)).toEqual(['result']);
  }
});

test('a link stays a link', async () => {
  const [path, link] = [join(folder, 'result'), join(folder, 'link')];
  await writeFileAtomically(path, 'old');
  symlinkSync(path, link);
  await writeFileAtomically(link, 'new');
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(Buffer.from(readInputFile(path)).toString()).toBe('new');
});

test('a bad path is put in words', async () => {
  expect(() => readInputFile(join(folder, 'absent'))).toThrow(/absent: there is no such file/);
  expect(() => readInputFile(folder)).toThrow(/it is a folder/);
  await expect(writeFileAtomically(join(folder, 'a', 'b'), '')).rejects.toThrow(
    /no such file or folder/,
  );
  await expect(writeFileAtomically(folder, '')).rejects.toThrow(/it is a folder/);
});
