import fc from 'fast-check';
import { expect, test } from 'vitest';
import { historyAfterBack, historyAfterOpening } from '../../player/timeline/menu-history.ts';

const [hall, room, shelf] = ['hall', 'room', 'shelf'].map((id, slide) => ({ id, leftAt: { slide, layer: 0 } }));

test('opening a new show adds the one that is left', () => {
  expect(historyAfterOpening([hall], room, 'shelf')).toEqual({ menus: [hall, room], revisited: null });
});

test('opening one of the menus, or the same show, cuts the history back to before it', () => {
  expect(historyAfterOpening([hall, room], shelf, 'room')).toEqual({ menus: [hall], revisited: room });
  expect(historyAfterOpening([hall], room, 'room')).toEqual({ menus: [hall], revisited: room });
});

test('back leads to the latest menu, or to the first', () => {
  expect(historyAfterBack([hall, room, shelf])).toEqual({ menus: [hall, room], target: shelf });
  expect(historyAfterBack([hall, room, shelf], true)).toEqual({ menus: [], target: hall });
});

test('back leads nowhere from the show that the user opened', () => {
  expect([historyAfterBack([]), historyAfterBack([], true)]).toEqual([null, null]);
});

test('no route puts a show in the history twice, or the playing show in it at all', () => {
  fc.assert(
    fc.property(fc.array(fc.nat(4), { maxLength: 30 }), (route) => {
      let [menus, playing] = [[], 0];
      for (const target of route) {
        menus = historyAfterOpening(Object.freeze(menus), { id: playing }, target).menus;
        playing = target;
        expect(new Set([playing, ...menus.map(({ id }) => id)]).size).toBe(menus.length + 1);
      }
    }),
    { seed: 1 },
  );
});
