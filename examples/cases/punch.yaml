# After section 7.3 of Raous, Chabrand and Lebon (1988), with their material and friction; the
# geometry is this example's own. A rigid flat punch of radius 1 is pressed into a large body and
# drawn back. Under load the centre sticks and the rim slips inwards. On the way back a ring slips
# outwards, while one farther in still slips inwards. Units: N, mm.
title: Flat punch, loaded and unloaded
model: axisymmetric
mesh: punch.msh
materials:
  - {young: 3140, poisson: 0}
supports:
  - {boundary: far, ux: 0, uy: 0}
contacts:
  - name: punch
    boundary: footprint
    obstacle: {plane: {point: [0, 0], normal: [0, -1]}}
    friction: 0.4
    move: [0, -0.005]
    amplitude: [[0, 0], [1, 1], [2, 0.2]]
time: {points: [1, 2], increments: [1, 16]}
