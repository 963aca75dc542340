# After Kuss and Lebon, with a shape of our own (tooth.geo): the back of a steel tooth is moved
# down, and its flank bears on a rigid foundation. Units: N, mm.
title: A tooth in the stress formulation
model: plane_strain
mesh: tooth.msh
formulation: stress
error: true
materials:
  - {young: 210000, poisson: 0.3}
supports:
  - {boundary: back, ux: 0, uy: -0.1}
contacts:
  - name: foundation
    boundary: flank1
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
    friction: 0.2
probes:
  tip: [30, 0]
