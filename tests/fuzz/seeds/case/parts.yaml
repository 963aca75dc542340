model: axisymmetric
mesh:
  - {name: a, file: a.msh}
  - {name: b, rectangle: {min: [0, 1], max: &m [1, 2], cells: *m}}
materials:
  - &steel {young: 1, poisson: 0}
  - {<<: *steel, region: b}
loads: [{point: a.1, force: [1, 0]}, {boundary: b.top, traction: [y, 0, 0]}]
contacts:
  - {boundary: b.bottom, against: a.top, tied: true, gap: 0, offset: x, reach: 1}
  - {boundary: a.bottom, obstacle: {plane: {point: [0, 0], normal: [0, 1]}}, tresca: 1}
