# The first example of Ladeveze, Nouy and Loiseau (2002), first row of their table 2. Units: N, mm.
# Expected, within one element of 1.25 mm, is its reference: 3.75 mm open, 18.75 slipping, 17.5 stuck.
# It also runs as: mpirun -np 2 contact solve latin-block.yaml
title: Block on 16 substructures, by LATIN
model: plane_strain
mesh:
  rectangle: {min: [0, 0], max: [40, 40], cells: [32, 32]}
  element: qua8
materials:
  - {young: 130000, poisson: 0.2}
supports:
  - {boundary: right, ux: 0}
loads:
  - {boundary: left, pressure: 100}
  - {boundary: top, pressure: 50}
contacts:
  - name: base
    boundary: bottom
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
    friction: 1
solver:
  name: latin
  substructures: 16
  interface_forces: constant    # These two lines give the paper's method.
  anderson: 0
  tolerance: 1e-6
probes:
  corner: [0, 0]
