/** Reads the attributes of a texture unit, such as `Texture2D`, `TexEnv` and `TexGen`. */
import { DEFAULT_UNIT } from '../../../model/defaults.ts';
import type { ModelBuilder } from '../../../model/model-builder.ts';
import type { Combiner, Filter, Texture, UnitState, Wrap } from '../../../model/state.ts';
import { type Block, isBlock } from '../syntax/blocks.ts';
import { blockOf, choiceOf, finiteNumbers, numberOf, occurrencesOf, textOf, vec4Of } from '../syntax/fields.ts';
import { type AttributeReader, clamp } from './attributes.ts';

const GENERATORS = ['OBJECT_LINEAR', 'EYE_LINEAR', 'SPHERE_MAP', 'NORMAL_MAP', 'REFLECTION_MAP'] as const;
const WRAPS: Wrap[] = ['CLAMP', 'CLAMP_TO_EDGE', 'CLAMP_TO_BORDER', 'REPEAT', 'MIRROR'];
const FILTERS: Filter[] = [
  'NEAREST',
  'LINEAR',
  'NEAREST_MIPMAP_NEAREST',
  'NEAREST_MIPMAP_LINEAR',
  'LINEAR_MIPMAP_NEAREST',
  'LINEAR_MIPMAP_LINEAR',
];

export const CUBE_FACES = ['X', 'Y', 'Z'].flatMap((axis) => [`POSITIVE_${axis}`, `NEGATIVE_${axis}`]);

/**
 * OpenSceneGraph takes the first row of embedded pixels, and of a DDS file, to be the bottom one, so those are flipped.
 * A cube map's faces need the opposite row order, so for them the rule is reversed.
 */
function pictureOf(file: string, image: Block, builder: ModelBuilder, cubeFace = false): number {
  const { content } = image;
  const fromBottom = content && 'width' in content ? true : /\.dds$/i.test(file);
  return builder.addPicture(file, image, { content, flipped: fromBottom !== cubeFace });
}

function samplingOf(block: Block): Omit<Texture, 'picture'> {
  return {
    wrap: [choiceOf(block, 'wrap_s', WRAPS) ?? 'CLAMP', choiceOf(block, 'wrap_t', WRAPS) ?? 'CLAMP'],
    minFilter: choiceOf(block, 'min_filter', FILTERS) ?? 'LINEAR_MIPMAP_LINEAR',
    magFilter: choiceOf(block, 'mag_filter', ['NEAREST']) ?? 'LINEAR',
    anisotropy: clamp(numberOf(block, 'maxAnisotropy') ?? 1, 1, 16),
    borderColor: vec4Of(block, 'borderColor') ?? [0, 0, 0, 0],
  };
}

const readTexture: AttributeReader<UnitState> = (block, builder) => {
  const image = blockOf(block, 'Image') ?? block;
  const file = textOf(image, 'file') ?? '';
  if (blockOf(block, 'ImageSequence'))
    builder.warnUnsupported(block, 'A texture that is an ImageSequence is left out.');
  if (!file && !image.content) return { texture: null };
  const sampling = samplingOf(block);
  const wrap = block.type === 'Texture1D' ? ([sampling.wrap[0], 'REPEAT'] as const) : sampling.wrap;
  return {
    texture: {
      ...sampling,
      wrap,
      picture: pictureOf(file, image, builder),
      rectangle: block.type === 'TextureRectangle',
    },
  };
};

const readCubeMap: AttributeReader<UnitState> = (block, builder) => {
  const faces = CUBE_FACES.flatMap((face) => {
    const [named, held] = occurrencesOf(block, face).at(-1) ?? [];
    const file = typeof named === 'string' ? named : named && 'text' in named ? named.text : null;
    return file === null ? [] : pictureOf(file, isBlock(held) && held.type === 'Image' ? held : block, builder, true);
  });
  const [picture = 0] = faces;
  if (faces.length < CUBE_FACES.length) builder.warnUnsupported(block, 'A cube map without six pictures is left out.');
  return { texture: faces.length < CUBE_FACES.length ? null : { ...samplingOf(block), picture, faces } };
};

function combinerOf(block: Block, part: 'RGB' | 'Alpha'): Combiner {
  const word = (field: string, fallback: string): string => {
    const [given] = occurrencesOf(block, `${field}_${part}`).at(-1) ?? [];
    return typeof given === 'string' ? given : fallback;
  };
  return {
    operation: word('combine', 'MODULATE'),
    sources: ['TEXTURE', 'PREVIOUS', 'CONSTANT'].map((usual, index) => word(`source${index}`, usual)),
    operands: [0, 1, 2].map((index) =>
      word(`operand${index}`, part === 'RGB' && index < 2 ? 'SRC_COLOR' : 'SRC_ALPHA'),
    ),
    scale: numberOf(block, `scale_${part}`) ?? 1,
  };
}

export const TEXTURE_ATTRIBUTES = new Map<string, AttributeReader<UnitState>>(
  Object.entries({
    Texture2D: readTexture,
    Texture: readTexture,
    Texture1D: readTexture,
    TextureRectangle: readTexture,
    TextureCubeMap: readCubeMap,
    PointSprite: () => ({ sprite: true }),
    TexEnvCombine: (block) => ({
      combine: { color: combinerOf(block, 'RGB'), alpha: combinerOf(block, 'Alpha') },
      environment: { mode: 'MODULATE', color: vec4Of(block, 'constantColor') ?? DEFAULT_UNIT.environment.color },
    }),
    TexEnv: (block) => ({
      combine: null,
      environment: {
        mode: choiceOf(block, 'mode', ['REPLACE', 'DECAL', 'BLEND', 'ADD']) ?? 'MODULATE',
        color: vec4Of(block, 'color') ?? DEFAULT_UNIT.environment.color,
      },
    }),
    TexGen: (block) => {
      const [s, t, r, q] = DEFAULT_UNIT.generator.planes;
      const plane = (name: string): typeof s | null => vec4Of(block, `plane_${name}`);
      const planes = [plane('s') ?? s, plane('t') ?? t, plane('r') ?? r, plane('q') ?? q] as const;
      return { generator: { mode: choiceOf(block, 'mode', GENERATORS) ?? 'OBJECT_LINEAR', planes } };
    },
    TexMat: ({ items }) => ({ matrix: items.map((item) => finiteNumbers(item, 16)).find(Boolean) ?? null }),
  } satisfies Record<string, AttributeReader<UnitState>>),
);
