import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createCaptioner } from '../../src/captioner/captioner.ts';
import { reproduces, sampleOf, testCard } from '../../src/captioner/self-test.ts';
import { IDLE_MS, JOB_LIMIT_MS } from '../../src/captioner/thread.ts';

const MANIFEST = JSON.stringify({ version: 1, model: 'a/b', origin: 'here', files: [], reference: [] });
const store = { readManifest: async () => MANIFEST, sizes: async () => new Map() };
const picture = { width: 1, height: 1, data: new Uint8ClampedArray(4) };

/** A captioner whose threads give `answer(job)`, or hang if that is nothing. */
function withThreads(answer, hasGpu = false) {
  const threads = [];
  const start = (onReply) => {
    const thread = { devices: [], stop: vi.fn(), onReply };
    threads.push(thread);
    const post = (job) => {
      thread.devices.push(job.device);
      const reply = answer(job);
      if (reply) queueMicrotask(() => onReply(reply));
    };
    return { post, stop: thread.stop };
  };
  const captioner = createCaptioner({ store, start, cpu: 'wasm', hasGpu: async () => hasGpu });
  return { threads, caption: () => captioner.describe(picture), rest: captioner.rest };
}

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

describe('the model’s thread', () => {
  test('is kept between pictures, ended when idle, and started again', async () => {
    const { threads, caption } = withThreads(() => ({ caption: 'a cat' }));
    await caption();
    vi.advanceTimersByTime(IDLE_MS - 1);
    await caption();
    vi.advanceTimersByTime(IDLE_MS - 1);
    expect(threads[0].stop).not.toHaveBeenCalled();
    vi.advanceTimersByTime(1);
    expect(threads[0].stop).toHaveBeenCalledOnce();
    expect(await caption()).toBe('a cat');
    expect(threads).toHaveLength(2);
  });

  test('makes way for another model, but finishes its picture first', async () => {
    const { threads, caption, rest } = withThreads(() => undefined);
    const written = caption();
    await vi.advanceTimersByTimeAsync(1);
    const rested = rest();
    await vi.advanceTimersByTimeAsync(1);
    expect(threads[0].stop).not.toHaveBeenCalled();
    threads[0].onReply({ caption: 'a cat' });
    await rested;
    expect(await written).toBe('a cat');
    expect(threads[0].stop).toHaveBeenCalledOnce();
  });

  test('is replaced after a crash or a hang, and the pictures in line are still captioned', async () => {
    const replies = [{ error: 'out of memory' }, undefined, { caption: 'a cat' }];
    const { threads, caption } = withThreads(() => replies.shift());
    const outcomes = Promise.all([1, 2, 3].map(() => caption().catch((error) => error.message)));
    await vi.advanceTimersByTimeAsync(JOB_LIMIT_MS);
    expect(await outcomes).toEqual([
      expect.stringMatching(/out of memory/),
      expect.stringMatching(/too long/),
      'a cat',
    ]);
    expect(threads.map(({ stop }) => stop.mock.calls.length)).toEqual([1, 1, 0]);
  });

  test('moves to WASM for good when the GPU is wrong', async () => {
    const answer = ({ device }) => (device === 'webgpu' ? { error: 'wrong' } : { caption: 'a cat' });
    const { threads, caption } = withThreads(answer, true);
    expect([await caption(), await caption()]).toEqual(['a cat', 'a cat']);
    expect(threads.map(({ devices }) => devices)).toEqual([['webgpu'], ['wasm', 'wasm']]);
  });

  test('an empty caption is a failure, not a caption', async () => {
    await expect(withThreads(() => ({ caption: '' })).caption()).rejects.toThrow(/wrote nothing/);
  });
});

test('the GPU’s self-test allows rounding, and refuses zeros, NaN and shuffled values', () => {
  const reference = sampleOf(Float32Array.from(testCard().data, (value) => value - 128));
  const passes = (change) => reproduces(reference.map(change), reference);
  expect(passes((value) => value * 1.01)).toBe(true);
  expect([passes(() => 0), passes(() => NaN), passes((_, at) => reference.at(at - 1))]).toEqual([false, false, false]);
});
