/**
 * Asks the host, in order, to run a show's commands and to open the shows that it links to. If the host needs the
 * user's consent for a command, this shows the question.
 */

import { type Problem, problemOf } from '../../../schema/diagnostics/diagnostic.ts';
import type { Command } from '../../../schema/show/show.ts';
import { keyHint } from '../../keymap.ts';
import type { Player } from '../../playback/player.ts';
import type { HostLink } from '../connection/host-link.ts';

export interface HostEffects {
  /** Resolves when everything that was requested so far has been started or refused. */
  done(): Promise<void>;
}

const REFUSED: Problem = {
  code: 'command-refused',
  severity: 'warning',
  message: 'The commands of this show are not run',
  advice: `Press ${keyHint('reload')} to be asked again.`,
};

export function attachHostEffects(
  player: Player,
  host: HostLink,
  showProblem: (problem: Problem) => void,
): HostEffects {
  let queue = Promise.resolve();
  let currentVersion = new AbortController();
  let asking = false;
  /**
   * This holds the first command of each queued run, so that no run is queued twice. A show asks for the same commands
   * over and over if it loops behind the question, or catches up after the machine has slept.
   */
  const waiting = new Set<Command | undefined>();

  function enqueue(task: () => Promise<unknown>): void {
    const fallback = { code: 'page-failed', message: 'That did not work', advice: 'Try it again.' };
    queue = queue.then(task).then(
      () => undefined,
      (error: unknown) => showProblem(problemOf(error, fallback)),
    );
  }

  async function run(revision: number, commands: readonly Command[], signal: AbortSignal): Promise<void> {
    const ask = { revision, places: commands.map(({ at }) => at) };
    const answer = await host.ask('run', ask);
    if (answer.outcome === 'refused') showProblem(REFUSED);
    if (answer.outcome !== 'ask') return;
    const { askTrust } = await import('./trust-dialog.ts');
    if (signal.aborted) return;
    asking = true;
    const agreed = await askTrust(answer.question, signal);
    asking = false;
    if (agreed !== null) await host.ask('run', { ...ask, agreed });
  }

  host.onEvent((event) => event.type === 'command-failed' && showProblem(event.problem));
  player.listen({
    opening() {
      currentVersion.abort();
      currentVersion = new AbortController();
    },
    effect(effect) {
      if (!player.shown) return;
      const { loadedShow, state } = player.shown;
      const { revision } = loadedShow;
      if (effect.type === 'load') {
        const { name, at } = effect.file;
        enqueue(() =>
          host.ask('load', { revision, name, from: state.step }).catch((error: unknown) => {
            const problem = problemOf(error, { code: 'show-unreadable', message: `Cannot open ${name}`, advice: '' });
            void host.report({ ...problem, file: loadedShow.show.file, ...at });
            throw error;
          }),
        );
      }
      if (effect.type !== 'run') return;
      const [first] = effect.commands;
      if (waiting.has(first)) return;
      const { signal } = currentVersion;
      waiting.add(first);
      if (!asking) queueMicrotask(() => waiting.delete(first));
      enqueue(() => run(revision, effect.commands, signal).finally(() => waiting.delete(first)));
    },
  });
  return { done: () => queue };
}
