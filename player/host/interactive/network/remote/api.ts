/** These functions make the answers to the phone's `api/state` and `api/slides`. */

import type { Show } from '../../../../../schema/show/show.ts';
import { titleOf } from '../../../../../schema/show/title.ts';
import type { RemoteSlides, RemoteState } from '../../../../protocol/network/remote-api.ts';
import { searchEntriesOf } from '../../../../timeline/words/slide-search.ts';
import type { Host } from '../../../show/host.ts';

export function stateOf({ currentShow, position, sharing }: Host, show: Show): RemoteState {
  const { slide, layer } = position?.step ?? { slide: 0, layer: 0 };
  return {
    version: 1,
    revision: currentShow?.session.revision ?? 0,
    show: titleOf(show),
    slide: slide + 1,
    layer: layer + 1,
    slides: show.slides.length,
    layers: show.slides[slide]?.layers.length ?? 1,
    notes: show.slides[slide]?.notes ?? '',
    paused: position?.paused ?? false,
    autoRun: position?.autoRun ?? false,
    black: sharing.latest?.black ?? false,
  };
}

export function slidesOf(show: Show): RemoteSlides['slides'] {
  return searchEntriesOf(show).map(({ label, slide }) => ({
    title: label,
    layers: show.slides[slide]?.layers.length ?? 1,
  }));
}
