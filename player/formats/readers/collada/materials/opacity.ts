/** Works out an effect's opacity from `<transparent>` and `<transparency>`, which exporters use in opposite senses. */
import { toolsOf } from '../document/asset.ts';
import { cached, childOf, childrenOf, rootOf } from '../document/elements.ts';
import { colorOf, floatOf, type Shading, shadingElementOf } from './parameters.ts';

/** SketchUp before 7.1, Google Earth and the Illusoft script for Blender 2.4 mean opaque by a transparency of 0. */
const INVERTING_TOOLS = /SketchUp ([1-6]\.|7\.0|[1-6]$)|Google Earth|Illusoft/im;
/** Where these give no mode they mean `RGB_ZERO`, since Collada 1.4.0 had no modes and worked like that. */
const RGB_ZERO_TOOLS = /FBX COLLADA|VCGLib|ColladaMa(x|ya) v?[1-3]\./i;
/** Where these state a mode they mean it, even if it makes a material invisible. */
const FAITHFUL_TOOLS = /SketchUp|Blender/i;
const INVISIBLE = 1e-3;

const statedModeOf = ({ element }: Shading): string | undefined => childOf(element, 'transparent')?.attributes.opaque;

const shadingsOf = cached((root): Shading[] =>
  childrenOf(root, 'library_effects', 'effect').flatMap((effect) => {
    const element = shadingElementOf(effect);
    return element ? [{ element }] : [];
  }),
);

/** A file from an unknown program counts as inverted if it gives no modes, and a transparency of 0 but none of 1. */
const seemsInverted = cached((root) => {
  const factors = shadingsOf(root).map((shading) => floatOf(shading, 'transparency'));
  return factors.includes(0) && !factors.includes(1) && !shadingsOf(root).some(statedModeOf);
});

function opacityByFormula(shading: Shading): number {
  const [tools, stated] = [toolsOf(shading.element), statedModeOf(shading)];
  const factor = floatOf(shading, 'transparency');
  const color = colorOf(shading, 'transparent');
  if (factor === undefined && !color) return 1;
  const [red, green, blue, alpha] = color ?? [1, 1, 1, 1];
  const mode = stated ?? (RGB_ZERO_TOOLS.test(tools) ? 'RGB_ZERO' : 'A_ONE');
  const isInverted = INVERTING_TOOLS.test(tools) || seemsInverted(rootOf(shading.element));
  if (mode === 'A_ONE' && isInverted && factor !== undefined) return 1 - factor;
  // These are the weights that the specification gives for luminance.
  const value = mode.startsWith('RGB') ? 0.212671 * red + 0.71516 * green + 0.072169 * blue : alpha;
  const opacity = mode.endsWith('ZERO') ? 1 - value * (factor ?? 1) : value * (factor ?? 1);
  return opacity > 1 - INVISIBLE ? 1 : opacity;
}

/** This lists the modes that a file states for materials that can be seen, and so uses in their proper sense. */
const provenModesOf = cached(
  (root) =>
    new Set(shadingsOf(root).flatMap((each) => (opacityByFormula(each) > INVISIBLE && statedModeOf(each)) || [])),
);

const showsSomething = cached((root) => shadingsOf(root).some((each) => opacityByFormula(each) > INVISIBLE));

function isMeantInvisible(shading: Shading): boolean {
  const [root, tools, mode] = [rootOf(shading.element), toolsOf(shading.element), statedModeOf(shading)];
  if (!mode || /FBX/.test(tools)) return false;
  return FAITHFUL_TOOLS.test(tools) ? showsSomething(root) : provenModesOf(root).has(mode);
}

/** Returns the opacity of a shading whose `<transparent>` is not a texture. */
export function opacityOf(shading: Shading): number {
  const { element } = shading;
  const [tools, opacity] = [toolsOf(element), opacityByFormula(shading)];
  const isKnown = INVERTING_TOOLS.test(tools) || RGB_ZERO_TOOLS.test(tools);
  const warnOfGuess = (message: string, advice: string): void => {
    if (!isKnown)
      element.document.builder.warn(childOf(element, 'transparency') ?? element, 'model-unsupported', message, advice);
  };
  if (opacity > INVISIBLE) {
    if (opacity < 1 && seemsInverted(rootOf(element))) {
      warnOfGuess(
        'This file seems to mean opaque by a <transparency> of 0, so its other transparencies are read in that sense too.',
        'If that is wrong, add opaque="A_ONE" to a <transparent> element.',
      );
    }
    return opacity;
  }
  if (isMeantInvisible(shading)) return 0;
  warnOfGuess(
    'A material would be invisible by its <transparency>. That is taken for a fault of the exporter, and it is drawn opaque.',
    'If the part should not be seen, name it in the hide attribute.',
  );
  return 1;
}

/** Returns how a `<transparent>` texture other than the diffuse one applies, or null if it has no effect. */
export function maskSenseOf(shading: Shading): { readonly invert: boolean; readonly opacity: number } | null {
  const factor = floatOf(shading, 'transparency') ?? 1;
  // Autodesk's exporter states `RGB_ZERO` even for maps in which white is opaque.
  if (/FBX/.test(toolsOf(shading.element))) return { invert: false, opacity: 1 };
  if (statedModeOf(shading)?.endsWith('ZERO')) return factor > 0 ? { invert: true, opacity: 1 } : null;
  return { invert: false, opacity: factor > INVISIBLE ? factor : 1 };
}
