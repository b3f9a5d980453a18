import { expect, test } from 'vitest';
import { toneOnScreen, type Circumstances } from '../../../src/extension/result/on-screen.ts';

const animation = { finding: { kind: 'nothing' }, picture: { width: 1, height: 1, animated: true } };

test.each([
  ['a file that the user gave', { method: 'file' }, 'good'],
  ['a download that the screen confirmed', { method: 'download', notes: [] }, 'good'],
  ['its larger rendition', { method: 'download', notes: ['larger'] }, 'good'],
  ['a download that was never compared', { method: 'download' }, 'caution'],
  ['a note that this release does not know', { method: 'download', notes: ['larger', 'later'] }, 'caution'],
  ['the first frame of an animation', { method: 'file', notes: [], examination: animation }, 'caution'],
])('%s', (_, record, tone) => {
  expect(toneOnScreen(record as Circumstances, 'good')).toBe(tone);
  expect(toneOnScreen(record as Circumstances, 'bad')).toBe('bad');
});
