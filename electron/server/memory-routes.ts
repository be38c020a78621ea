import fs from 'node:fs';
import path from 'node:path';
import { Hono } from 'hono';
import * as z from 'zod';
import { withoutCredentials } from '../../shared/recipe/credentials.ts';
import { writeAtomically } from '../storage/local/atomic.ts';
import { homeFolder } from '../storage/local/home.ts';
import { jsonBody } from './events.ts';

const folder = (): string => path.join(homeFolder(), 'app');

function recalled(name: string): [string, unknown][] {
  try {
    return [[path.basename(name, '.json'), JSON.parse(fs.readFileSync(path.join(folder(), name), 'utf8'))]];
  } catch {
    return [];
  }
}

/** Preferences and unsaved work. The page's own storage would not do, since its origin changes with each launch. */
export const memoryRoutes = new Hono()
  .post('/recall', (context) =>
    context.json(Object.fromEntries((fs.existsSync(folder()) ? fs.readdirSync(folder()) : []).flatMap(recalled))),
  )
  .post(
    '/remember',
    jsonBody({
      name: z.string().regex(/^[\w-]+$/),
      value: z.unknown().optional(),
    }),
    (context) => {
      const { name, value } = context.req.valid('json');
      const file = path.join(folder(), `${name}.json`);
      if (value === undefined) fs.rmSync(file, { force: true });
      else writeAtomically(file, JSON.stringify(value, withoutCredentials));
      return context.json({});
    },
  );
