# After section 7.2 of Raous, Chabrand and Lebon (1988), with their material and friction; the
# geometry and the load are this example's own. Only the oblique contact holds the tenon, which
# slides along the whole flank. Half is meshed. Units: N, mm.
title: Dovetail joint
model: plane_stress
thickness: 6.4
mesh: dovetail.msh
materials:
  - {young: 2400, poisson: 0.38}
supports:
  - {boundary: symmetry, ux: 0}
  - {boundary: base, uy: 0}
loads:
  - {boundary: neck, traction: [0, 5]}
contacts:
  - {name: flank, boundary: tenon_flank, against: mortise_flank, friction: 0.2}
probes:
  neck: [0, 30]
