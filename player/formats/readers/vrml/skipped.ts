/** Decides which of the nodes that are not drawn get a warning. */
import type { ModelBuilder } from '../../model/model-builder.ts';
import { numberOf, type VrmlNode } from './syntax/tree.ts';

/**
 * The slide supplies the view and the background, and the effects of sensors and interpolators are reported with their
 * routes. So these nodes need no warning.
 */
const SILENT = /^(WorldInfo|Viewpoint|Background|AudioClip|Fog|\w+(Sensor|Interpolator|Camera))$/;

export function warnOfSkipped(node: VrmlNode, builder: ModelBuilder): void {
  const fault = node.prototype ? 'comes from an EXTERNPROTO that was not read' : 'is unknown or out of place';
  builder.warn(
    node,
    'model-unknown-node',
    `The node ${node.type.slice(0, 80)} ${fault}, and is skipped.`,
    'The rest of the model is shown. docs/exchange-formats.md lists the nodes that are read.',
  );
}

/** Returns what is lost without the node, or null if that cannot be said. */
function lossOf(node: VrmlNode): string | null {
  switch (node.type) {
    case 'Script':
      return 'A Script is not run. The nodes that it would change are shown as they are stored.';
    case 'Sound':
      return 'A Sound is not played.';
    case 'Fog':
      return numberOf(node, 'visibilityRange', 0) > 0 ? 'The model is drawn without its Fog.' : null;
    case 'Background': {
      const hasPictures = [...node.fields.values()].some(({ strings }) => strings?.some(Boolean));
      return hasPictures ? 'The pictures of a Background are not drawn. The slide has its own background.' : null;
    }
    default:
      return null;
  }
}

/** Warns of a group's child that the reader does not draw, unless it would not have changed the picture. */
export function warnOfUndrawn(node: VrmlNode, builder: ModelBuilder): void {
  const loss = lossOf(node);
  if (loss) builder.warnUnsupported(node, loss);
  else if (!SILENT.test(node.type) || node.prototype) warnOfSkipped(node, builder);
}
