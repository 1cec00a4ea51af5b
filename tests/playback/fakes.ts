/** A stage and a page that draw nothing, so that a player can run on Vitest's fake clock. */

import { onTestFinished, vi } from 'vitest';
import { homeView } from '../../player/camera/view.ts';
import { Player } from '../../player/playback/player.ts';
import { stepLabel } from '../../player/timeline/steps/when.ts';
import { inShow, read } from '../schema/reading.ts';
import { deferred } from '../support/scene.ts';

const FRAME_MILLISECONDS = 16;

/** Moves the fake clock on, and lets timers and promises run. */
export const wait = (seconds = 0) => vi.advanceTimersByTimeAsync(seconds * 1000);
export const nextFrame = () => vi.advanceTimersByTimeAsync(FRAME_MILLISECONDS);

export function useFakeClock() {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout', 'performance'] });
  onTestFinished(() => void vi.useRealTimers());
}

/** Like a real page, it gives no frames while it is hidden. */
export function fakeEnvironment() {
  const environment = {
    hidden: false,
    reducedMotion: false,
    canvasSize: () => ({ width: 800, height: 600 }),
    onCanvasResize: (listener) => Object.assign(environment, { resize: listener }),
    onVisibilityChange: (listener) => Object.assign(environment, { changeVisibility: listener }),
    requestFrame: (callback) => environment.hidden || setTimeout(callback, FRAME_MILLISECONDS),
  };
  return environment;
}

/** Objects are known by their text. Each loads at once, except those in `slow`, which wait for `finish`. */
export function fakeStage(slow = []) {
  const loads = new Map(slow.map((text) => [text, deferred()]));
  const stage = {
    renderer: {
      size: null,
      resize: (size) => Object.assign(stage.renderer, { size }),
      webgl: { getContext: () => ({ flush() {} }) },
    },
    cache: { hasRoom: true, clear: vi.fn() },
    stats: { frames: 0 },
    /** The frame states that were drawn, oldest first. */
    frames: [],
    /** What `draw` finds. A test changes it. */
    scene: { moving: false, rough: false, refining: null },
    finish(text) {
      loads.get(text).resolve();
      return wait();
    },
    async open(session) {
      const loaded = new Set();
      const store = {
        loaded,
        isReady: (object) => loaded.has(object),
        keepOnly(kept) {
          for (const object of loaded) if (!kept.includes(object)) loaded.delete(object);
        },
      };
      return { ...session, store, home: homeView(session.settings.slide), eyePath: null };
    },
    async load({ store }, objects, onProgress = () => {}) {
      let count = 0;
      const loadOne = async (object) => {
        await loads.get(object.text)?.promise;
        store.loaded.add(object);
        onProgress(++count / objects.length);
      };
      await Promise.all(objects.map(loadOne));
    },
    draw(frameState, onlyIfMoved) {
      if (!onlyIfMoved || stage.scene.moving) {
        stage.frames.push(frameState);
        stage.stats = { frames: stage.frames.length };
      }
      return { ...stage.scene, rough: stage.scene.rough && frameState.draft };
    },
  };
  return stage;
}

export const slide = (text, more = '') => `<slide><layer>${more}<paragraph>${text}</paragraph></layer></slide>`;

/** Returns what the host would send for the show whose `<presentation>` holds `xml`. */
export function sessionOf(xml, { settings = {}, ...more } = {}) {
  const { show, diagnostics } = read(inShow(xml));
  const faults = diagnostics.filter(({ severity }) => severity !== 'note');
  if (faults.length > 0) throw new Error(`The test show is faulty: ${faults[0].message}`);
  return {
    revision: 1,
    visit: { id: 1, step: null, menu: null },
    show,
    settings: { slide: { width: 4, height: 3, distance: 5 }, autoRun: false, loop: false, stepSeconds: 1, ...settings },
    ...more,
  };
}

/** Opens a show on a player with a fake stage, and records what its listeners are told. Call `useFakeClock` first. */
export async function play(xml, { slow = [], kiosk = false, ...session } = {}) {
  const [stage, environment] = [fakeStage(slow), fakeEnvironment()];
  const player = Object.assign(new Player(stage, environment), { kiosk });
  const events = { shown: [], drawn: [], effects: [], commands: [], loading: [] };
  player.listen({
    shown: ({ state }) => events.shown.push(stepLabel(state.step)),
    stepDrawn: ({ state }) => events.drawn.push(stepLabel(state.step)),
    effect: (effect) => events.effects.push(effect),
    command: (command) => events.commands.push(command),
    loading: (share) => events.loading.push(share),
  });
  await player.open(sessionOf(xml, session));
  await wait();
  return {
    player,
    stage,
    environment,
    events,
    step: () => player.shown && stepLabel(player.shown.state.step),
    /** Returns the texts in the last frame that was drawn. */
    onScreen: () => stage.frames.at(-1)?.moment.objects.map(({ object }) => object.text),
    async press(...keys) {
      for (const key of keys) player.press(key, 'person');
      await wait();
    },
  };
}
