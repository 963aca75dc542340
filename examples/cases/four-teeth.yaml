# Four of the teeth of tooth.yaml, each on a foundation of its own, by the three-step condensation
# of Kuss and Lebon. Units: N, mm.
title: Four teeth by three-step condensation
model: plane_strain
mesh: four-teeth.msh
formulation: stress
solver: {name: condensation, method: three_step}
materials:
  - {young: 210000, poisson: 0.3}
supports:
  - {boundary: back, ux: 0, uy: -0.1}
contacts:
  - {name: first, boundary: flank1, friction: 0.2, obstacle: {plane: {point: [0, 0], normal: [0, 1]}}}
  - {name: second, boundary: flank2, friction: 0.2, obstacle: {plane: {point: [0, 20], normal: [0, 1]}}}
  - {name: third, boundary: flank3, friction: 0.2, obstacle: {plane: {point: [0, 40], normal: [0, 1]}}}
  - {name: fourth, boundary: flank4, friction: 0.2, obstacle: {plane: {point: [0, 60], normal: [0, 1]}}}
