import type { Session } from '../../shared/api/messages.ts';
import { ask } from './client.ts';

export const session = ask<Session>('session');
