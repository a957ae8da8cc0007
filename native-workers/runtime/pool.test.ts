import { afterAll, describe, expect, test } from 'vitest';
import { Pool } from './pool.ts';

describe.each([1, 2, 3])('on %i threads', (threads) => {
  const pool = new Pool(threads);
  afterAll(() => pool.close());
  const COUNT = 50_000;
  const sums = pool.heap.ints(COUNT + 1);
  const [ones, weighed] = [pool.heap.singles(COUNT).fill(1), pool.heap.singles(4 * COUNT)];
  const serial = () => (pool.serially('sumLengths', COUNT, { starts: sums.fill(2) }), sums[COUNT]);
  const shared = () => {
    pool.kernel('weighNodes', COUNT, 1000, {
      energy: ones,
      gradient: ones,
      volumes: ones,
      most: 0.5,
      out: weighed.fill(1),
    });
    return weighed.reduce((sum, value) => sum + value);
  };

  test('overlapped work is done once, whichever side has the kernels', () => {
    for (let round = 0; round < 20; round++) {
      let calls = 0;
      expect(pool.overlap(serial, shared)).toEqual([2 * COUNT, 3 * COUNT]);
      expect(pool.overlap(shared, serial)).toEqual([3 * COUNT, 2 * COUNT]);
      expect(
        pool.overlap(
          () => ++calls,
          () => 'no kernel',
        ),
      ).toEqual([1, 'no kernel']);
      expect(
        pool.overlap(
          () => ++calls,
          () => pool.overlap(serial, shared),
        ),
      ).toEqual([2, [2 * COUNT, 3 * COUNT]]);
    }
  });

  test('nested asides are each done once, beside the first kernel if there are threads for that', () => {
    const done = [];
    pool.overlap(
      () => done.push('outer'),
      () => {
        pool.overlap(() => done.push('inner'), shared);
        done.push('between');
        pool.overlap(() => done.push('later'), shared);
      },
    );
    expect(done.join()).toBe(threads > 1 ? 'outer,inner,between,later' : 'inner,between,later,outer');
  });

  test('an array that is not on the heap is refused, by the name of the kernel', () => {
    expect(() => pool.serially('sumLengths', 3, { starts: new Int32Array(4) })).toThrow(
      'Input starts of sumLengths is not on the heap.',
    );
  });

  test('an error on either side is thrown, and leaves nothing waiting', () => {
    let calls = 0;
    const fail = () => {
      throw new Error('failed');
    };
    expect(() => pool.overlap(fail, shared)).toThrow('failed');
    expect(() => pool.overlap(() => calls++, fail)).toThrow('failed');
    expect(shared()).toBe(3 * COUNT);
    expect(calls).toBe(0);
  });
});
