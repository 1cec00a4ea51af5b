/** Defines PLY's types of number. The 64-bit integers are not in the specification, but NumPy's users write them. */

export interface PlyType {
  readonly bytes: number;
  readonly kind: 'int' | 'uint' | 'float';
}

const NAMES: readonly (readonly [names: string, type: PlyType])[] = [
  ['char int8', { bytes: 1, kind: 'int' }],
  ['uchar uint8 byte', { bytes: 1, kind: 'uint' }],
  ['short int16', { bytes: 2, kind: 'int' }],
  ['ushort uint16', { bytes: 2, kind: 'uint' }],
  ['int int32', { bytes: 4, kind: 'int' }],
  ['uint uint32', { bytes: 4, kind: 'uint' }],
  ['int64', { bytes: 8, kind: 'int' }],
  ['uint64', { bytes: 8, kind: 'uint' }],
  ['float float32', { bytes: 4, kind: 'float' }],
  ['double float64', { bytes: 8, kind: 'float' }],
];

export function typeNamed(name: string): PlyType | undefined {
  return NAMES.find(([names]) => names.split(' ').includes(name))?.[1];
}

export function numberAt(view: DataView, at: number, { bytes, kind }: PlyType, littleEndian: boolean): number {
  if (kind === 'float') return bytes === 4 ? view.getFloat32(at, littleEndian) : view.getFloat64(at, littleEndian);
  const signed = kind === 'int';
  if (bytes === 1) return signed ? view.getInt8(at) : view.getUint8(at);
  if (bytes === 4) return signed ? view.getInt32(at, littleEndian) : view.getUint32(at, littleEndian);
  if (bytes === 2) return signed ? view.getInt16(at, littleEndian) : view.getUint16(at, littleEndian);
  return Number(signed ? view.getBigInt64(at, littleEndian) : view.getBigUint64(at, littleEndian));
}
