# Separate unit squares with Poisson's ratio 0, each with an answer in closed form.
version: 1
title: Every key of a plane case
model: plane_stress
thickness: 2
formulation: displacement
error: false
mesh:
  - {name: rough, rectangle: {min: [0, 0], max: [1, 1], cells: [2, 2]}, element: tri3}
  - {name: soft, rectangle: {min: [2, 0], max: [3, 1], cells: [1, 1]}, element: qua8}
  - {name: warm, rectangle: {min: [4, 0], max: [5, 1], cells: [1, 1]}, element: qua9}
  - {name: base, file: square.msh}
  - {name: lid, rectangle: {min: [6, 1], max: [7, 2], cells: [2, 1]}, element: tri6}
  - {name: flowing, rectangle: {min: [8, 0], max: [9, 1], cells: [1, 1]}}
materials:
  - {young: 1000, poisson: 0}
  - {region: warm, young: 1000, poisson: 0, expansion: 1e-5}
  - region: flowing
    young: 1000
    poisson: 0
    maxwell: {shear_time: 1e9, bulk_time: 1e9}
    chaboche: {yield: 5, viscosity: 0, exponent: 1, kinematic: {a: 0, c: 0}, isotropic: {q: 0, b: 0}}
supports:
  - {boundary: rough.top, ux: 0.05, amplitude: [[1, 0], [2, 1]]}
  - {point: [2, 0], ux: 0}
  - {boundary: warm.top, un: 0}
  - {boundary: warm.left, ux: 0}
  - {boundary: base.bottom, ux: 0, uy: 0}
  - {boundary: flowing.left, ux: 0}
loads:
  - {boundary: rough.top, pressure: "20 * x"}
  - {boundary: soft.top, traction: [0, -4]}
  - {region: warm, temperature: 100}
  - {region: lid, body_force: [0, 3]}
  - {point: [6.5, 2], force: [0, 1]}
contacts:
  - {name: rough, boundary: rough.bottom, obstacle: {plane: {point: [0, 0], normal: [0, 1]}}, friction: 0.1}
  - name: soft
    boundary: [soft.bottom]
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
    compliance: {stiffness: 40000, exponent: 2}
  - {name: warm, boundary: warm.bottom, obstacle: {circle: {center: [4.5, -1e6], radius: 1e6}}, gap: 0.001, offset: -0.0005}
  - {name: glue, boundary: lid.bottom, against: base.top, tied: true, reach: 0.5}
  - {name: press, boundary: flowing.top, obstacle: {plane: {point: [0, 1], normal: [0, -1]}}, move: [0, -0.02], amplitude: [[0, 0], [2, 1]]}
  - {name: anvil, boundary: flowing.bottom, obstacle: {plane: {point: [0, 0], normal: [0, 1]}}, tresca: 1e-9}
time: {points: [1, 2], increments: [1, 2], tolerance: 0.01}
solver: {name: newton, tolerance: 1e-10, max_iterations: 200, form: dense, ordering: amd}
probes: {sunk: [2, 0]}
output: {fields: last, report: false}
