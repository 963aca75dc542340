title: "Block \u00e9"
version: 1
model: Plane Strain
thickness: 2
mesh:
  rectangle: {min: [0, 0], max: [4, 2], cells: [2, 1]}
  element: tri3
materials:
  - young: 1.3D+05
    poisson: 0,2
supports:
  - {boundary: right, un: 0}
  - {point: [0, 0], ux: x / 100, amplitude: [[0, 0], [1, 1]]}
loads:
  - {boundary: [left, top], pressure: "max(0, 5 - x)"}
  - {body_force: [0, -1]}
contacts:
  - name: base
    boundary: bottom
    obstacle: {circle: {center: [0, -5], radius: 5}}
    move: [0, 0.1]
    friction: 1
    compliance: {stiffness: 10, exponent: 2}
time: {points: [1, 2], increments: [1, 3]}
solver: {name: newton, tolerance: 1e-9}
output: {fields: last}
probes:
  A: [0, 0]
