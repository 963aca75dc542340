# The tooth of tooth.yaml without friction, where the bound on the error is guaranteed. The mesh is
# refined, mostly at the corners and at the contact, until it is below 5 %. Units: N, mm.
title: A tooth refined to a guaranteed error
model: plane_strain
mesh: tooth.msh
error: {target: 0.05}
materials:
  - {young: 210000, poisson: 0.3}
supports:
  - {boundary: back, ux: 0, uy: -0.1}
contacts:
  - name: foundation
    boundary: flank1
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
probes:
  tip: [30, 0]
