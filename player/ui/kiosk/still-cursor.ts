const STILL_SECONDS = 3;

/** Hides the cursor, except for a few seconds after a mouse has moved it. */
export function hideStillCursor(): void {
  const { classList } = document.documentElement;
  let timer: ReturnType<typeof setTimeout> | undefined;
  classList.add('still');
  window.addEventListener(
    'pointermove',
    ({ pointerType }) => {
      classList.toggle('still', pointerType !== 'mouse');
      clearTimeout(timer);
      timer = setTimeout(() => classList.add('still'), STILL_SECONDS * 1000);
    },
    { capture: true },
  );
}
