import { isSolid, stackOf } from '../../../schema/show/items.ts';
import type { ItemId, Label, ShowObject } from '../../../schema/show/show.ts';
import { runOf } from '../../layout/runs.ts';
import { typeScaleOf } from '../../layout/type-scale.ts';
import type { Detail, LoadContext, ObjectContent } from '../../scene/object-content.ts';
import { ChangingValues } from '../changes/changing-values.ts';
import { freeAreaOf } from '../changes/free-area.ts';
import { centeredInBox, valuesByNumber } from '../changes/values.ts';
import type { ShownModel } from '../model/shown-model.ts';
import { emptyContent } from '../part-button/empty-content.ts';
import type { ShownVolume } from '../volume/shown-volume.ts';
import { flatPin } from './flat-pin.ts';
import { Leader } from './leader.ts';
import { loadPlate } from './plate.ts';
import { roomIn } from './room.ts';
import { ShownLabel } from './shown-label.ts';

/** A label's em is this many times a caption's. */
const SIZE = 1.1;
/** A long label may reach this far over its model's sphere, as a share of the sphere's width. */
const OVERLAP = 0.15;

/** Returns the tops of the layers that show the label, the label's own first. */
function layerTopsOf(label: Label, { show }: LoadContext): [ItemId, ...ItemId[]] {
  const all = new Set(runOf(show, label).slide?.layers.map(({ top }) => top));
  const tops = [...all].flatMap((top) => (top !== null && top >= label.id ? top : [])).sort((a, b) => a - b);
  const [own = label.id, ...later] = tops;
  const showsLabel = (top: ItemId): boolean => stackOf(show, top).some(({ id }) => id === label.id);
  return [own, ...later.filter(showsLabel)];
}

export async function loadLabelContent(label: Label, detail: Detail, context: LoadContext): Promise<ObjectContent> {
  const { show, slide } = context;
  const aspect = slide.width / slide.height;
  const target = show.items[label.of] as ShowObject;
  const [below, free] = await Promise.all([context.loadBelow(label.of, detail), freeAreaOf(target, context, true)]);
  // An object that cannot be shown, and a part that the model lacks, have been reported already.
  if (!below) return emptyContent();
  const { content } = below;
  const layerTops = layerTopsOf(label, context);
  const [layerTop] = layerTops;
  const pin =
    target.kind === 'model'
      ? (await import('./model-pin.ts')).modelPin(label, target, content as ShownModel, layerTops, slide)
      : target.kind === 'volume'
        ? (await import('./volume-pin.ts')).volumePin(label, target, content as ShownVolume, slide)
        : flatPin(label, content, slide);
  if (!pin) return emptyContent();
  const room = roomIn(free, slide);
  const em = label.characterSize ?? typeScaleOf(aspect).caption * SIZE;
  const { left, right } = pin.homeAt(layerTop).edges;
  const margin = Math.min(left - room.x, room.x + room.width - right) + OVERLAP * (right - left);
  const plate = await loadPlate(label, em, (isSolid(target) ? margin : room.width / 2) / em, detail, context);
  const leader = await Leader.load(plate.colors, context);
  const values = new ChangingValues(show, label.id, valuesByNumber(label.placement, [1, 1]), centeredInBox(aspect));
  return new ShownLabel({ plate, leader, pin, values, em, layerTop, room }, detail);
}
