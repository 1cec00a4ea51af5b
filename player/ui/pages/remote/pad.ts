/**
 * Turns drags and pinches on the pad into requests to turn and zoom. They are summed while a request is under way, so
 * that no queue builds up on a slow network.
 */
export function attachPad(pad: HTMLElement, act: (action: string) => Promise<unknown>): void {
  const held = new Map<number, PointerEvent>();
  let [x, y, factor, sending] = [0, 0, 1, false];
  const clamp = (value: number, least: number, most: number): number => Math.max(least, Math.min(most, value));

  async function send(): Promise<void> {
    if (sending) return;
    sending = true;
    while (x !== 0 || y !== 0 || factor !== 1) {
      const action =
        factor === 1 ? `turn?x=${clamp(x, -2, 2)}&y=${clamp(y, -2, 2)}` : `zoom?factor=${clamp(factor, 0.1, 10)}`;
      [x, y, factor] = [0, 0, 1];
      await act(action);
    }
    sending = false;
  }

  pad.addEventListener('pointerdown', (event) => {
    pad.setPointerCapture(event.pointerId);
    held.set(event.pointerId, event);
  });
  pad.addEventListener('pointermove', (event) => {
    const from = held.get(event.pointerId);
    if (!from) return;
    held.set(event.pointerId, event);
    const other = [...held.values()].find((each) => each !== event);
    if (other) {
      const span = ({ clientX, clientY }: PointerEvent): number =>
        Math.max(1, Math.hypot(clientX - other.clientX, clientY - other.clientY));
      factor *= span(from) / span(event);
    } else {
      x += (2 * (event.clientX - from.clientX)) / pad.clientWidth;
      y -= (2 * (event.clientY - from.clientY)) / pad.clientWidth;
    }
    void send();
  });
  for (const type of ['pointerup', 'pointercancel'] as const)
    pad.addEventListener(type, ({ pointerId }) => held.delete(pointerId));
}
