import '../styles/statistics.css';
import { now } from '../../playback/clock.ts';
import type { Player } from '../../playback/player.ts';
import { element } from '../dom/elements.ts';

const REFRESH_SECONDS = 0.5;

/**
 * Creates the statistics panel, and returns the function that shows and hides it. The figures are read only while it
 * shows, and reading them causes no frame to be drawn.
 */
export function createStatistics(parent: HTMLElement, { stage }: Player): () => void {
  const list = element('dl');
  const heading = element('h2', { class: 'eyebrow' }, 'Statistics');
  const panel = element(
    'section',
    { class: 'panel statistics', 'aria-label': 'Statistics', hidden: '' },
    heading,
    list,
  );
  parent.append(panel);
  let timer: ReturnType<typeof setInterval> | undefined;
  let since = { frames: 0, seconds: 0 };

  const refresh = (): void => {
    const { frames, drawSeconds, calls, triangles } = stage.stats;
    const rate = (frames - since.frames) / (now() - since.seconds);
    since = { frames, seconds: now() };
    const { size, canvas, webgl: renderer } = stage.renderer;
    const rows = {
      'Frames a second': rate > 0 ? rate.toFixed(0) : 'still',
      'CPU time a frame': `${(drawSeconds * 1000).toFixed(1)} ms`,
      'Drawn by': canvas === renderer.domElement ? 'WebGL' : '2D canvas',
      'Draw calls': calls.toLocaleString('en'),
      Triangles: triangles.toLocaleString('en'),
      Loaded: `${(stage.cache.bytes / 2 ** 20).toFixed(1)} MB`,
      Pixels: `${size.width} × ${size.height}`,
    };
    list.replaceChildren(
      ...Object.entries(rows).flatMap(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]),
    );
  };

  return () => {
    clearInterval(timer);
    if (panel.toggleAttribute('hidden')) return;
    since = { frames: stage.stats.frames, seconds: now() };
    refresh();
    timer = setInterval(refresh, REFRESH_SECONDS * 1000);
  };
}
