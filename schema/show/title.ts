import type { Show } from './show.ts';

/**
 * Returns the show's name, or else the name of its file. Other people see the title, so it leaves out the password and
 * the query of an address.
 */
export function titleOf({ name, file }: Pick<Show, 'name' | 'file'>): string {
  const path = file.replace(/^https?:\/\/(?:[^/?#]*@)?([^?#]*).*/is, '$1');
  return name || (path.split(/[/\\]/).findLast(Boolean) ?? '');
}
