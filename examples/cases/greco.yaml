# The GRECO block of Raous, Chabrand and Lebon (1988), first row of their table 1. Units: N, mm.
# Expected, counting whole nodes as they do: 3.75 mm open, 18.75 mm slipping, the rest stuck.
title: GRECO block
model: plane_strain
mesh:
  rectangle: {min: [0, 0], max: [40, 40], cells: [32, 32]}
materials:
  - {young: 130000, poisson: 0.2}
supports:
  - {boundary: right, ux: 0}    # Only the contact holds the block up.
loads:
  - {boundary: left, pressure: 100}
  - {boundary: top, pressure: 50}
contacts:
  - name: base
    boundary: bottom
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
    friction: 1
probes:
  corner: [0, 0]
