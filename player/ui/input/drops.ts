import type { Problem } from '../../../schema/diagnostics/diagnostic.ts';

/**
 * Stops the browser from leaving the page to open a dropped file. The desktop app handles a drop before this sees it.
 */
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
