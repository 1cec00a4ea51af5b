import { expect, test } from 'vitest';
import { titleOf } from '../../schema/show/title.ts';

test.each([
  ['/shows/hall.p3d', 'hall.p3d'],
  ['C:\\shows\\hall.p3d', 'hall.p3d'],
  ['/shows/why? #1.p3d', 'why? #1.p3d'],
  ['https://museum.example/shows/hall.p3d?sig=a/SECRET#SECRET', 'hall.p3d'],
  ['HTTP://ann:SECRET@museum.example/a@2.p3d', 'a@2.p3d'],
  ['https://ann:SECRET@museum.example?sig=SECRET', 'museum.example'],
])('a show with no name at %s has the title %s', (file, title) => {
  expect(titleOf({ name: '', file })).toBe(title);
});

test('a show with a name has that as its title', () => {
  expect(titleOf({ name: 'The hall', file: '/shows/hall.p3d' })).toBe('The hall');
});
