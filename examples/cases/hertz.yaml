# A steel roller of radius 10 pressed on a rigid floor with 3000 N/mm; a quarter is meshed.
# Hertz gives a half-width of 0.4068 mm and a peak pressure of 4694 MPa. Units: N, mm.
title: Hertz line contact
model: plane_strain
mesh: hertz.msh
materials:
  - {young: 210000, poisson: 0.3}
supports:
  - {boundary: symmetry, ux: 0}
loads:
  - {boundary: cut, pressure: 150}
contacts:
  - name: floor
    boundary: tread
    obstacle: {plane: {point: [0, 0], normal: [0, 1]}}
probes:
  centre: [0, 10]
