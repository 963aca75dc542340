# After section 7.5 of Raous, Chabrand and Lebon (1988), with their 251 contact nodes; all else is
# this example's own. A sheet 1 mm thick is clamped between a die and a blank holder, then drawn by
# its right end. Slip spreads from that end. The lower half is meshed, and the holder's pressure
# acts on its middle plane. Units: N, mm.
title: Sheet under a blank holder
model: plane_strain
mesh:
  rectangle: {min: [0, 0], max: [125, 0.5], cells: [250, 2]}
materials:
  - {young: 210000, poisson: 0.3}
supports:
  - {boundary: right, ux: 0.08, amplitude: [[1, 0], [2, 1]]}
loads:
  - {boundary: top, pressure: 10}
contacts:
  - name: die
    boundary: bottom
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
    friction: 0.15
time: {points: [1, 2], increments: [1, 8]}
