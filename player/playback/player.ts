import { objectsOf } from '../../schema/show/items.ts';
import type { ItemId, KeyName, ShowObject, Slide } from '../../schema/show/show.ts';
import { commandOfKey, isAllowed, KEYMAP, type KeyCommand, type KeySource } from '../keymap.ts';
import type { Session } from '../protocol/session.ts';
import type { SlidePointer, Snapshot, View, VolumeAdjustment } from '../protocol/snapshot.ts';
import type { Stage } from '../render/stage.ts';
import type { FrameState, LoadedShow } from '../scene/frame-state.ts';
import { loadAhead } from '../scene/load-ahead.ts';
import { bindingAt, overridesKey } from '../timeline/actions.ts';
import { isTimelineCommand, TIMELINE_EVENTS } from '../timeline/commands.ts';
import { holdingMoment, momentAt, objectsIn, withButtonPressed } from '../timeline/moment.ts';
import type { Effect, Outcome, TimelineEvent } from '../timeline/state.ts';
import { hasStep, nearestStep, sameStep } from '../timeline/steps/steps.ts';
import { advance, dispatch, dueAt, start, startAt } from '../timeline/timeline.ts';
import { now } from './clock.ts';
import type { Environment } from './environment.ts';
import { timedShowOf } from './frame-at.ts';
import { Orbits } from './orbits.ts';
import type { MoveFilter, PlayerListener, Position } from './player-hooks.ts';
import { RenderLoop } from './render-loop.ts';
import {
  changeOfShowKey,
  DEFAULT_VIEWING,
  isRenderOptionCommand,
  viewingAfterCommand,
  viewingAfterEffect,
} from './render-option-commands.ts';
import { Viewpoint } from './viewpoint.ts';

/** Longer waits are split up, because `setTimeout` fires at once if it is given more than about 24 days. */
const LONGEST_WAIT_SECONDS = 86_400;

/**
 * Plays a show on a stage. It passes keys and the clock to the timeline, loads each step, and reports to its listeners.
 * The audience's page and the presenter's page each have one.
 *
 * It keeps two positions. `wanted` is where the timeline is, and `shown` is what is on the screen. They differ while a
 * step loads, and the shown step goes on animating until then.
 */
export class Player {
  readonly stage: Stage;
  /** In a kiosk, only the keys that the keymap allows there work. Set it before any key can be pressed. */
  kiosk = false;
  moveFilter: MoveFilter | null = null;
  /**
   * This is set on a page that follows another. The page's timeline events then go to it and are not applied here, and
   * clocks do not wait for loading, so that they stay in step with the leader's.
   */
  sendToLeader: ((event: TimelineEvent) => void) | null = null;
  readonly #environment: Environment;
  readonly #renderLoop: RenderLoop;
  readonly #listeners: PlayerListener[] = [];
  #wanted: Position | null = null;
  #shown: Position | null = null;
  /** The holding slide, which shows while the first step loads. */
  #holding: { loadedShow: LoadedShow; slide: Slide; since: number } | null = null;
  /** While steps load, this is the show time at which the first one that has not been shown was entered. */
  #waitingSince: number | null = null;
  /** These effects belong to the wanted step, so they wait until it shows. */
  #pendingEffects: Effect[] = [];
  readonly #viewpoint: Viewpoint;
  readonly #orbits = new Orbits();
  #viewing = DEFAULT_VIEWING;
  /** This is what `#viewing` would be if only the show had pressed keys. */
  #viewingSetByShow = DEFAULT_VIEWING;
  #pressedButton: ShowObject | null = null;
  #loading = new AbortController();
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(stage: Stage, environment: Environment) {
    this.stage = stage;
    this.#environment = environment;
    this.#viewpoint = new Viewpoint(environment);
    this.#renderLoop = new RenderLoop(
      stage,
      environment,
      (seconds) => this.#frameStateAt(seconds),
      (frameState) => {
        for (const listener of this.#listeners) listener.frameDrawn?.(frameState);
      },
    );
  }

  get shown(): Position | null {
    return this.#shown;
  }

  get wanted(): Position | null {
    return this.#wanted;
  }

  listen(listener: PlayerListener): void {
    this.#listeners.push(listener);
  }

  /** Opens a session. A new version of the current show keeps its step, and a different show starts afresh. */
  async open(session: Session): Promise<void> {
    if (session.settings.framesObject) for (const listener of this.#listeners) listener.loading?.(0);
    const preparations = this.#listeners.map((listener) => listener.opening?.(session));
    const [loadedShow] = await Promise.all([this.stage.open(session), ...preparations]);
    const before = this.#wanted;
    if (before && before.loadedShow.revision > session.revision) return;
    const timedShow = timedShowOf(session);
    const sameVisit = before?.loadedShow.visit.id === session.visit.id;
    if (before && !sameVisit) {
      [this.#pendingEffects, this.#waitingSince] = [[{ type: 'reset-view' }], null];
      [this.#viewing, this.#viewingSetByShow] = [DEFAULT_VIEWING, DEFAULT_VIEWING];
      this.#orbits.goHome(true);
    }
    if (session.start) {
      const step = nearestStep(session.show, session.start.step);
      this.#setWanted(loadedShow, startAt(timedShow, step, session.start.autoRun, now()));
    } else if (before && sameVisit) {
      const step = nearestStep(session.show, before.state.step);
      this.#setWanted(loadedShow, startAt(timedShow, step, before.state.autoRunFrom !== null, now()));
    } else if (session.visit.step) {
      const step = nearestStep(session.show, session.visit.step);
      this.#setWanted(loadedShow, startAt(timedShow, step, session.settings.autoRun, now()));
    } else {
      if (!before) void this.#showHoldingSlide(loadedShow);
      this.#setWanted(loadedShow, start(timedShow, session.settings.autoRun, now()));
    }
  }

  /** Describes what is on the screen, for the pages that follow this one. */
  get snapshot(): Omit<Snapshot, 'black'> | null {
    return (
      this.#shown && {
        state: this.#shown.state,
        ...this.#viewpoint.shared,
        orbits: this.#orbits.shared,
        viewing: this.#viewing,
      }
    );
  }

  /** Shows a leading page's snapshot. It is ignored if it names a step that this version of the show lacks. */
  adopt(snapshot: Snapshot): void {
    const { state } = snapshot;
    if (!this.#wanted) return;
    const { loadedShow, state: own } = this.#wanted;
    if (![state, ...state.departures].every(({ step }) => hasStep(loadedShow.show, step))) return;
    this.#viewpoint.adopt(snapshot);
    this.#orbits.shared = snapshot.orbits;
    this.#viewing = snapshot.viewing;
    if (JSON.stringify(state) !== JSON.stringify(own)) this.#setWanted(loadedShow, { state, effects: [] });
    this.redraw();
  }

  /** Loads every object again, which is needed after the graphics context was lost. */
  reloadObjects(): void {
    if (!this.#wanted) return;
    for (const position of [this.#shown, this.#wanted]) position?.loadedShow.store.keepOnly([]);
    this.stage.cache.clear();
    this.#setWanted(this.#wanted.loadedShow, { state: this.#wanted.state, effects: [] });
  }

  /** Applies an event to the timeline. The result shows as soon as its step has loaded. */
  dispatch(event: TimelineEvent): void {
    this.sendToLeader?.(event);
    if (!this.#wanted || this.sendToLeader) return;
    const { loadedShow, state } = this.#wanted;
    this.#setWanted(loadedShow, dispatch(timedShowOf(loadedShow), state, event, now()));
  }

  /**
   * Tells the step's timeouts that there was input. With `reaching`, the user may be moving towards a timeout's button,
   * so a timeout that has buttons stays on the screen.
   */
  noteInput(reaching = false): void {
    if (Object.keys(this.#wanted?.state.waits ?? {}).length > 0) this.dispatch({ type: 'input', reaching });
  }

  /** Carries out a button's actions, unless the show has already moved to a step without that button. */
  activateButton(button: ShowObject): void {
    if (!this.#wanted) return;
    const { loadedShow, state } = this.#wanted;
    if (!momentAt(loadedShow.show, state, now()).objects.some(({ object }) => object === button)) return;
    this.noteInput();
    this.dispatch({ type: 'act', actions: button.actions });
  }

  /** Draws `button` as pressed. Null releases it. */
  showPressed(button: ShowObject | null): void {
    if (button === this.#pressedButton) return;
    this.#pressedButton = button;
    this.redraw();
  }

  /** Does what the current step binds `key` to, or else runs the key's command if the keymap allows `source` to. */
  press(key: KeyName, source: Exclude<KeySource, 'show'>): void {
    const command = commandOfKey(key);
    if (command && source === 'device' && KEYMAP[command].droppedFromDevices) return;
    if (this.#wanted) {
      const { loadedShow, state } = this.#wanted;
      const overridden = overridesKey(loadedShow.show, state, key);
      if (overridden || bindingAt(loadedShow.show, state.step, key)) this.dispatch({ type: 'key', key });
      else this.noteInput();
      if (overridden) return;
    }
    // The tools that are for a person alone, such as the editor and screenshots, need an open show.
    if (command && (this.#wanted || KEYMAP[command].allowed.show)) this.run(command, source);
  }

  /** Runs a command if the keymap allows it, whatever the step binds its key to. The page's own buttons call this. */
  run(command: KeyCommand, source: KeySource = 'person'): void {
    if (!isAllowed(command, source, this.kiosk)) return;
    if (isTimelineCommand(command)) this.dispatch(TIMELINE_EVENTS[command]);
    else if (isRenderOptionCommand(command)) {
      this.#viewing = viewingAfterCommand(this.#viewing, command);
      this.redraw();
    } else for (const listener of this.#listeners) listener.command?.(command);
  }

  /** Records where the pointer is. Some keys read this, and so do image sequences that the pointer scrubs. */
  setPointer(pointer: SlidePointer): void {
    this.#viewing = { ...this.#viewing, pointer };
    this.#renderLoop.drawIfChanged();
  }

  moveView(move: (view: View) => View): void {
    if (!this.#shown) return;
    this.#viewpoint.move(this.#shown.loadedShow.home, move);
    this.redraw();
  }

  /** Turns or zooms one model by itself, over this many seconds. `Orbits.move` explains `move`. */
  moveModel(id: ItemId, move: Parameters<Orbits['move']>[1], seconds = 0): void {
    this.#orbits.move(id, move, this.#environment.reducedMotion ? 0 : seconds);
    this.redraw();
  }

  /** Changes how one volume of the step is drawn. */
  adjustVolume(id: ItemId, adjust: (before: VolumeAdjustment) => VolumeAdjustment): void {
    const { look } = this.#viewing;
    this.#viewing = {
      ...this.#viewing,
      look: { ...look, volumes: { ...look.volumes, [id]: adjust(look.volumes?.[id] ?? {}) } },
    };
    this.redraw();
  }

  resetView(): void {
    this.#viewpoint.goHome();
    this.#orbits.goHome(this.#environment.reducedMotion);
    this.redraw();
  }

  /** Undoes the changes that a person's keys made to the render options, and keeps those of the show's keys. */
  resetRenderOptions(): void {
    this.#viewing = this.#viewingSetByShow;
    this.redraw();
  }

  redraw(): void {
    this.#renderLoop.redraw();
  }

  #frameStateAt(seconds: number): FrameState | null {
    const [shown, holding] = [this.#shown, this.#holding];
    const loadedShow = shown?.loadedShow ?? holding?.loadedShow;
    const moment = shown
      ? momentAt(shown.loadedShow.show, shown.state, seconds)
      : holding && holdingMoment(holding.loadedShow.show, holding.slide, seconds - holding.since);
    if (!loadedShow || !moment) return null;
    const [viewpoint, orbits] = [this.#viewpoint.at(loadedShow.home, seconds), this.#orbits.at(seconds)];
    const gliding = viewpoint.gliding || orbits.gliding;
    const objects = moment.objects.map((timed) => withButtonPressed(timed, this.#pressedButton));
    return {
      loadedShow,
      moment: { ...moment, objects },
      ...viewpoint,
      ...orbits,
      gliding,
      now: seconds,
      ...this.#viewing,
    };
  }

  async #showHoldingSlide(loadedShow: LoadedShow): Promise<void> {
    const slide = loadedShow.show.holdingSlide;
    if (!slide) return;
    await this.stage.load(loadedShow, objectsOf(loadedShow.show, slide.layers[0]?.top ?? null));
    if (this.#shown) return;
    this.#holding = { loadedShow, slide, since: now() };
    this.redraw();
  }

  /** Makes `move` the wanted position. It shows at once if its objects are loaded, and otherwise when they are. */
  #setWanted(loadedShow: LoadedShow, move: Outcome): void {
    const outcome = this.moveFilter ? this.moveFilter.filter(loadedShow, move) : move;
    if (!outcome) return;
    const { state, effects } = outcome;
    const before = this.#wanted?.loadedShow;
    if (before !== loadedShow && before !== this.#shown?.loadedShow) before?.store.keepOnly([]);
    this.#wanted = { loadedShow, state };
    for (const listener of this.#listeners) listener.wanted?.(this.#wanted);
    this.#pendingEffects = this.#pendingEffects.concat(effects);
    clearTimeout(this.#timer);
    this.#loading.abort();
    this.#loading = new AbortController();
    const { signal } = this.#loading;

    const objects = momentAt(loadedShow.show, state, now()).objects.map(({ object }) => object);
    if (objects.every((object) => loadedShow.store.isReady(object))) {
      this.#show(this.#wanted, signal);
      return;
    }
    const staysOnStep = this.#shown?.loadedShow === loadedShow && sameStep(this.#shown.state.step, state.step);
    if (!staysOnStep && !this.sendToLeader) this.#waitingSince ??= state.enteredAt;
    const reportProgress = (share: number): void => {
      if (!signal.aborted) for (const listener of this.#listeners) listener.loading?.(share);
    };
    reportProgress(0);
    void this.stage.load(loadedShow, objects, reportProgress).then(() => {
      if (!signal.aborted) this.#setWanted(loadedShow, { state, effects: [] });
    });
  }

  /** Puts a loaded position on the screen, starts its clocks, and sets the timer for the timeline's next change. */
  #show({ loadedShow, state: entered }: Position, signal: AbortSignal): void {
    const timedShow = timedShowOf(loadedShow);
    const since = this.#waitingSince;
    const seen = this.#shown?.loadedShow === loadedShow ? { seen: this.#shown.state.step } : {};
    const started =
      since === null ? entered : dispatch(timedShow, entered, { type: 'shown', since, ...seen }, now()).state;
    const state = this.#environment.reducedMotion ? { ...started, departures: [] } : started;
    if (this.#shown?.loadedShow !== loadedShow) this.#shown?.loadedShow.store.keepOnly([]);
    const position = { loadedShow, state };
    [this.#wanted, this.#shown, this.#holding, this.#waitingSince] = [position, position, null, null];

    const waitSeconds = Math.min(LONGEST_WAIT_SECONDS, dueAt(timedShow, state) - now());
    this.#timer = setTimeout(
      () => this.#setWanted(loadedShow, advance(timedShow, state, now())),
      Math.ceil(waitSeconds * 1000),
    );
    this.#renderLoop.drawNewStep(() => {
      if (signal.aborted) return;
      for (const listener of this.#listeners) listener.stepDrawn?.(position);
      const showing = objectsIn(momentAt(loadedShow.show, state, now()));
      void loadAhead(this.stage, loadedShow, state.step, signal, this.moveFilter?.mayLoadAhead, showing);
    });
    for (const listener of this.#listeners) {
      listener.loading?.(null);
      listener.shown?.(position);
    }
    for (const effect of this.#pendingEffects.splice(0)) this.applyEffect(effect);
  }

  /** Passes an effect to the listeners, and carries out the part of it that is the player's own. */
  applyEffect(effect: Effect): void {
    for (const listener of this.#listeners) listener.effect?.(effect);
    const show = this.#wanted?.loadedShow.show;
    if (show) {
      this.#viewing = viewingAfterEffect(show, this.#viewing, effect);
      this.#viewingSetByShow = viewingAfterEffect(show, this.#viewingSetByShow, effect);
    }
    if (effect.type === 'reset-view') this.resetView();
    if (effect.type === 'entered') this.#orbits.goHome(this.#environment.reducedMotion);
    if (effect.type !== 'press' || effect.press.forwardToDevices) return;
    // The timeline has taken its own keys out of the effects, and the render options were changed above.
    const command = commandOfKey(effect.press.key);
    if (command && !changeOfShowKey(this.#viewing, effect.press.key)) this.run(command, 'show');
  }
}
