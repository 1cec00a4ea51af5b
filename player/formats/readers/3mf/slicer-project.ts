/**
 * Reads what PrusaSlicer, Bambu Studio and OrcaSlicer keep beside the model: the names of objects and their volumes,
 * which volumes are solid, and the colours of the filaments.
 */
import type { Color } from '../../../../schema/show/show.ts';
import { decodeText } from '../../../../schema/text/decode.ts';
import type { Package } from './package.ts';
import { colorOf } from './properties.ts';

export interface Settings {
  name: string;
  /** Filaments are numbered from 1. With 0, a volume has its object's filament. */
  filament: number;
  /** A negative volume is cut from the others. A modifier only changes how they are printed. */
  role: 'solid' | 'negative' | 'modifier';
}

export interface ObjectSettings extends Settings {
  /** Bambu Studio makes each volume a component, and gives the id of its object. */
  readonly components: (Settings & { readonly objectId: number })[];
  /** PrusaSlicer joins the volumes into one mesh, and gives the first and the last triangle of each. */
  readonly ranges: (Settings & { readonly first: number; readonly last: number })[];
}

export interface SlicerProject {
  /** The keys are the ids of objects in the root part. */
  readonly objects: ReadonlyMap<number, ObjectSettings>;
  readonly filaments: readonly (Color | null)[];
}

function roleOf(type = ''): Settings['role'] {
  if (/^negative/i.test(type)) return 'negative';
  return /modifier|^support/i.test(type) ? 'modifier' : 'solid';
}

function readObjects(source: Package): Map<number, ObjectSettings> {
  const objects = new Map<number, ObjectSettings>();
  /** This holds the settings that the open tag at each depth stands for. */
  const open: (Settings | undefined)[] = [];
  let object: ObjectSettings | undefined;
  const fresh = (type?: string): Settings => ({ name: '', filament: 0, role: roleOf(type) });
  for (const path of ['/Metadata/Slic3r_PE_model.config', '/Metadata/model_settings.config']) {
    source.visit(path, (tag, { id, subtype, firstid, lastid, key, value = '' }, depth) => {
      const parent = open[depth - 1];
      open[depth] = undefined;
      if (tag === 'object') {
        object = { ...fresh(), components: [], ranges: [] };
        objects.set(Number(id), object);
        open[depth] = object;
      } else if (tag === 'part' && parent) {
        object?.components.push({ ...fresh(subtype), objectId: Number(id) });
        open[depth] = object?.components.at(-1);
      } else if (tag === 'volume' && parent) {
        object?.ranges.push({ ...fresh(), first: Number(firstid), last: Number(lastid) });
        open[depth] = object?.ranges.at(-1);
      } else if (tag === 'metadata' && parent) {
        if (key === 'name') parent.name = value;
        else if (key === 'extruder') parent.filament = Number(value) || 0;
        else if (key === 'volume_type') parent.role = roleOf(value);
        else if (key === 'modifier' && value === '1' && parent.role === 'solid') parent.role = 'modifier';
      }
      return undefined;
    });
  }
  return objects;
}

function readFilaments(source: Package): (Color | null)[] {
  const textOf = (path: string): string => decodeText(source.read(path) ?? new Uint8Array());
  const colorsIn = (text: string, list: RegExp): (Color | null)[] =>
    (list.exec(text)?.[1]?.split(/[,;]/) ?? []).map((entry) => colorOf(entry.replaceAll('"', '')));
  const bambu = colorsIn(textOf('/Metadata/project_settings.config'), /"filament_colour"\s*:\s*\[([^[\]]*)\]/);
  if (bambu.length > 0) return bambu;
  // In PrusaSlicer an extruder's colour, if it has one, replaces that of its filament.
  const prusa = textOf('/Metadata/Slic3r_PE.config');
  const extruders = colorsIn(prusa, /^; extruder_colour = (.*)/m);
  const filaments = colorsIn(prusa, /^; filament_colour = (.*)/m);
  const length = Math.max(extruders.length, filaments.length);
  return Array.from({ length }, (_, index) => extruders[index] ?? filaments[index] ?? null);
}

/** A file from any other program gives an empty project. */
export function readSlicerProject(source: Package): SlicerProject {
  return { objects: readObjects(source), filaments: readFilaments(source) };
}
