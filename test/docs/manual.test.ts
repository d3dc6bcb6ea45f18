import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { REFERENCE_PATH, statementReference } from '../../scripts/statement-reference.js';
import { projectRoot } from '../support/shared.ts';
import { pages, textOf } from './pages.ts';

it('has a statement reference that is current; `npm run docs` renews it', () => {
  expect(readFileSync(REFERENCE_PATH, 'utf8')).toBe(statementReference());
});

it('links only to files that exist, and lists every page in the README', () => {
  const links = pages.flatMap((page) =>
    [...textOf(page).matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) => join(dirname(page), path)),
  );
  expect(links.filter((path) => !existsSync(join(projectRoot, path)))).toEqual([]);
  expect(pages.slice(1).filter((page) => !textOf('README.md').includes(`(${page})`))).toEqual([]);
});
