/** Writes small STEP and IGES files. */

/** Collects the entities of a STEP file. `add` returns the reference to the one that it adds. */
function stepWriter(unitPrefix) {
  const lines = [];
  const add = (text) => `#${lines.push(`#${lines.length + 1}=${text};`)}`;
  const point = (place) => add(`CARTESIAN_POINT('',(${place.map((value) => value.toFixed(1))}))`);
  const axes = (place, x = '1.,0.,0.') =>
    add(`AXIS2_PLACEMENT_3D('',${point(place)},${add("DIRECTION('',(0.,0.,1.))")},${add(`DIRECTION('',(${x}))`)})`);
  const units = [
    `LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(${unitPrefix},.METRE.)`,
    'NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.)',
    'NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT()',
  ].map((unit) => add(`(${unit})`));
  const context = add(
    `(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((${units}))REPRESENTATION_CONTEXT('',''))`,
  );
  const application = add("APPLICATION_CONTEXT('automotive design')");

  function product(name, representation) {
    const own = add(`PRODUCT('${name}','${name}','',(${add(`PRODUCT_CONTEXT('',${application},'mechanical')`)}))`);
    const design = add(`PRODUCT_DEFINITION_CONTEXT('part definition',${application},'design')`);
    const definition = add(
      `PRODUCT_DEFINITION('design','',${add(`PRODUCT_DEFINITION_FORMATION('','',${own})`)},${design})`,
    );
    add(`SHAPE_DEFINITION_REPRESENTATION(${add(`PRODUCT_DEFINITION_SHAPE('','',${definition})`)},${representation})`);
    return { definition, representation };
  }

  return {
    add,
    /** Adds a part that is a square of 10 units. */
    square(name, color, transparency) {
      const loop = add(
        `POLY_LOOP('',(${[
          [0, 0, 0],
          [10, 0, 0],
          [10, 10, 0],
          [0, 10, 0],
        ].map(point)}))`,
      );
      const face = add(
        `FACE_SURFACE('',(${add(`FACE_OUTER_BOUND('',${loop},.T.)`)}),${add(`PLANE('',${axes([0, 0, 0])})`)},.T.)`,
      );
      const body = add(`SHELL_BASED_SURFACE_MODEL('',(${add(`OPEN_SHELL('',(${face}))`)}))`);
      const rgb = add(`COLOUR_RGB('',${color})`);
      const styles = [
        add(`SURFACE_STYLE_FILL_AREA(${add(`FILL_AREA_STYLE('',(${add(`FILL_AREA_STYLE_COLOUR('',${rgb})`)}))`)})`),
      ];
      if (transparency) {
        const clear = add(`SURFACE_STYLE_TRANSPARENT(${transparency})`);
        styles.push(add(`SURFACE_STYLE_RENDERING_WITH_PROPERTIES(.NORMAL_SHADING.,${rgb},(${clear}))`));
      }
      const usage = add(`SURFACE_STYLE_USAGE(.BOTH.,${add(`SURFACE_SIDE_STYLE('',(${styles}))`)})`);
      const styled = add(`STYLED_ITEM('',(${add(`PRESENTATION_STYLE_ASSIGNMENT((${usage}))`)}),${face})`);
      add(`MECHANICAL_DESIGN_GEOMETRIC_PRESENTATION_REPRESENTATION('',(${styled}),${context})`);
      return product(name, add(`MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(${body}),${context})`));
    },
    /** Each use has a name, a component, a place and, if it is turned, the direction of its X axis. */
    assembly(name, uses) {
      const places = uses.map(([, , place, x]) => axes(place, x));
      const whole = product(name, add(`SHAPE_REPRESENTATION('',(${places}),${context})`));
      for (const [index, [label, component]] of uses.entries()) {
        const usage = add(
          `NEXT_ASSEMBLY_USAGE_OCCURRENCE('','${label}','',${whole.definition},${component.definition},$)`,
        );
        const move = add(`ITEM_DEFINED_TRANSFORMATION('','',${axes([0, 0, 0])},${places[index]})`);
        const relation = add(
          `(REPRESENTATION_RELATIONSHIP('','',${component.representation},${whole.representation})` +
            `REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(${move})SHAPE_REPRESENTATION_RELATIONSHIP())`,
        );
        add(`CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(${relation},${add(`PRODUCT_DEFINITION_SHAPE('','',${usage})`)})`);
      }
      return whole;
    },
    lines,
  };
}

/** `write` adds the file's parts and assemblies. */
export function step(write, unitPrefix = '.MILLI.') {
  const writer = stepWriter(unitPrefix);
  write(writer);
  const header =
    "FILE_DESCRIPTION((''),'2;1');\nFILE_NAME('','',(''),(''),'','','');\nFILE_SCHEMA(('AUTOMOTIVE_DESIGN'));";
  return `ISO-10303-21;\nHEADER;\n${header}\nENDSEC;\nDATA;\n${writer.lines.join('\n')}\nENDSEC;\nEND-ISO-10303-21;\n`;
}

/** Each entity has its type and parameters. `color` points to an entity, and a `status` of 00010000 is a part of another. */
export function iges(entities) {
  const sections = {
    S: [''],
    G: ['1H,,1H;,,,,,32,38,6,308,15,,1.,2,2HMM,1,1.,', '15H20260101.000000,1.E-6,100.,,,11,0;'],
    D: [],
    P: [],
  };
  const fields = (...values) => values.map((value) => String(value).padStart(8)).join('');
  for (const { type, parameters, color = 0, form = 0, status = '00000000' } of entities) {
    const rows = `${type},${parameters};`.match(/.{0,63}[,;]/g);
    const entry = sections.D.length + 1;
    sections.D.push(
      fields(type, sections.P.length + 1, 0, 0, 0, 0, 0, 0, status),
      fields(type, 0, color, rows.length, form),
    );
    sections.P.push(...rows.map((row) => row.padEnd(64) + fields(entry)));
  }
  const counts = Object.entries(sections).map(([letter, { length }]) => letter + String(length).padStart(7));
  return Object.entries({ ...sections, T: [counts.join('')] })
    .flatMap(([letter, rows]) =>
      rows.map((row, index) => `${row.padEnd(72)}${letter}${String(index + 1).padStart(7)}\n`),
    )
    .join('');
}

/** This is an orange square of 10 mm, as a B-spline surface, with the name "Lid". */
export const IGES_LID = [
  {
    type: 128,
    parameters:
      '1,1,1,1,0,0,1,0,0,0.,0.,1.,1.,0.,0.,1.,1.,1.,1.,1.,1.,0.,0.,0.,10.,0.,0.,0.,10.,0.,10.,10.,0.,0.,1.,0.,1.,0,1,5',
    color: -3,
  },
  { type: 314, parameters: '100.,50.,0.', status: '00010200' },
  { type: 406, parameters: '1,3HLid', form: 15, status: '00010000' },
];
