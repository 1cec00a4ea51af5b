/** The audience's window closes the presenter's through this channel, because neither has a reference to the other. */
const channel = new BroadcastChannel('presenter');

/** Opens the presenter's window, in place of any that is open. It closes when this page does. */
export function openPresenter(): void {
  channel.postMessage('close');
  // Without an opener, the window gets a process of its own, and cannot slow the audience's picture.
  window.open('presenter.html', '_blank', 'noopener,popup,width=1180,height=700');
  window.onpagehide = () => channel.postMessage('close');
}

/** The presenter's page calls this, so that it closes when the audience's page asks it to. */
export function closeWithAudience(): void {
  channel.onmessage = () => window.close();
}
