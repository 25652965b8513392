import { EventEmitter } from 'node:events';
import { expect, test } from 'vitest';
import { PageActivity } from '../../node/recording/page-activity.ts';

test('a missing style sheet does not hide why the page stopped', async () => {
  const session = Object.assign(new EventEmitter(), { send: async () => {} });
  const activity = new PageActivity();
  await activity.watch(session);
  const miss = (name) =>
    session.emit('Log.entryAdded', { entry: { level: 'error', text: '404', url: `http://localhost/${name}` } });
  miss('style.css');
  expect(activity.firstProblem).toBe('Its console says "404" (style.css).');
  miss('engine.js');
  session.emit('Runtime.exceptionThrown', { exceptionDetails: { text: 'engine is not defined' } });
  expect(activity.firstProblem).toBe('Its console says "404" (engine.js).');
});
