import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';

/** A browser would leave the show for a file that is dropped on it. The desktop app takes the drop before this does. */
export function refuseDrops(showProblem: (problem: Problem) => void): void {
  window.addEventListener('dragover', (event) => event.preventDefault());
  window.addEventListener('drop', (event) => {
    if (event.defaultPrevented) return;
    event.preventDefault();
    const message = 'A browser does not tell where a dropped file is';
    showProblem({
      code: 'drop-refused',
      severity: 'note',
      message,
      advice: 'Open it from the start screen, or with p3d FILE.',
    });
  });
}
