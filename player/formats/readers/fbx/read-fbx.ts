/** Reads Autodesk's FBX, as text or binary, from version 6.0 on. */
import { Matrix4 } from 'three';
import { decodeText } from '../../../../schema/text/decode.ts';
import { turnUpright } from '../../common/up-axis.ts';
import type { ModelNode } from '../../model/description.ts';
import type { ModelBuilder } from '../../model/model-builder.ts';
import type { ReaderContext } from '../../model/reader.ts';
import { documentOf } from './document/document.ts';
import { toYUp } from './scene/axes.ts';
import { SceneBuilder } from './scene/scene-builder.ts';
import { isBinary, parseBinary } from './syntax/binary.ts';
import { childOf, type ParsedFile } from './syntax/records.ts';
import { parseText } from './syntax/text.ts';

/** Nothing can be drawn without the connections, which come after the objects. Only takes and settings follow them. */
function checkWhole({ root, version, fault }: ParsedFile, builder: ModelBuilder): void {
  if (version >= 1000 && version < 6000) {
    throw builder.unreadable(
      `it has FBX version ${(version / 1000).toFixed(1)}, and only version 6.0 and later can be read`,
      "Convert it to a newer version, for example with Autodesk's FBX Converter.",
    );
  }
  if (!childOf(root, 'Connections')) {
    throw builder.unreadable(fault?.cause ?? 'it has no Connections section, so it is cut short or is not an FBX file');
  }
  if (fault) builder.warnDamaged(fault.at, `The end of the file is left out, because ${fault.cause}.`);
}

export function readFbx(bytes: Uint8Array, context: ReaderContext): ModelNode[] {
  const { builder } = context;
  const parsed = isBinary(bytes) ? parseBinary(bytes, builder) : parseText(decodeText(bytes), builder);
  checkWhole(parsed, builder);
  const document = documentOf(parsed.root, builder);
  const children = new SceneBuilder(document, builder).build();
  const matrix = toYUp(document);
  const detail = matrix.equals(new Matrix4())
    ? ({ kind: 'group' } as const)
    : ({ kind: 'transform', matrix: matrix.toArray(), absolute: false } as const);
  return turnUpright([builder.createNode(detail, { type: 'Group', children })], context);
}
