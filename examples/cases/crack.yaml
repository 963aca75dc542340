# After section 7.6 of Raous, Chabrand and Lebon (1988); the geometry, material and load are this
# example's own. A cracked plate between fixed ends is cooled and heated twice. Cooling opens the
# crack and makes its tip flow; heating closes it. By symmetry, the other lip is a smooth plane.
# Units: N, mm, s, K.
title: Viscoplastic crack under thermal cycles
model: plane_strain
mesh: crack.msh
materials:
  - young: 210000
    poisson: 0.3
    expansion: 1.2e-5
    chaboche: {yield: 200, viscosity: 150, exponent: 5, kinematic: {a: 80, c: 600}}
supports:
  - {boundary: [ligament, end], uy: 0}
  - {point: [10, 0], ux: 0}
loads:
  - temperature: -45
    amplitude: # A sine of period 40, in eight pieces.
      [[0, 0], [5, 0.707], [10, 1], [15, 0.707], [20, 0], [25, -0.707], [30, -1], [35, -0.707],
       [40, 0], [45, 0.707], [50, 1], [55, 0.707], [60, 0], [65, -0.707], [70, -1], [75, -0.707],
       [80, 0]]
contacts:
  - name: crack
    boundary: lip
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
time: {points: [80], increments: 16}
probes:
  mouth: [0, 0]
