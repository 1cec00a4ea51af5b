/** Between the audience's window and the presenter's, which have no other hold on each other. */
const channel = new BroadcastChannel('presenter');

/** Opens the presenter's window, in place of any that is open. It goes when this page does. */
export function openPresenter(): void {
  channel.postMessage('close');
  // Without an opener it gets a process of its own, and cannot slow the audience's picture.
  window.open('presenter.html', '_blank', 'noopener,popup,width=1180,height=700');
  window.onpagehide = () => channel.postMessage('close');
}

export function closeWithAudience(): void {
  channel.onmessage = () => window.close();
}
