import { Hono } from 'hono';
import type { ExtractSchema } from 'hono/types';
import type { Session } from '../../shared/api/messages.ts';
import { browseRoutes } from './browse-routes.ts';
import { catalogRoutes } from './catalog-routes.ts';
import { describingRoutes } from './describing-routes.ts';
import type { Engine } from './engine.ts';
import { idRoutes } from './id-routes.ts';
import { itemRoutes } from './item-routes.ts';
import { memoryRoutes } from './memory-routes.ts';
import { productRoutes } from './product-routes.ts';
import { publishRoutes } from './publish-routes.ts';
import { recipeRoutes } from './recipe-routes.ts';
import { runRoutes } from './run-routes.ts';
import { tableRoutes } from './table-routes.ts';
import { taskRoutes } from './task-routes.ts';
import { tileRoutes } from './tile-routes.ts';

/** Every route under `/api`. Routes are chained, with no return type written, so that Hono infers their types. */
export function apiRoutes(engine: Engine, session: Session) {
  return new Hono()
    .post('/session', (context) => context.json(session))
    .route('/', recipeRoutes)
    .route('/', browseRoutes)
    .route('/', runRoutes(engine))
    .route('/', idRoutes)
    .route('/', itemRoutes(engine))
    .route('/', productRoutes(engine))
    .route('/', describingRoutes)
    .route('/', tileRoutes(engine))
    .route('/', memoryRoutes)
    .route('/', publishRoutes)
    .route('/table', tableRoutes)
    .route('/tasks', taskRoutes(engine))
    .route('/catalog', catalogRoutes(engine));
}

/** The body and the answer of each route, by path. The app's calls are checked against this type. */
export type ApiSchema = ExtractSchema<ReturnType<typeof apiRoutes>>;
