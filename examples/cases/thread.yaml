# A bolt is pulled through a nut that sits on a rigid plate. Contact alone holds both. Each side of
# the threads is selected whole: both flanks, the crests and roots, and the turns outside the nut.
# The helix is taken as rings. Units: N, mm.
title: Threaded bolt and nut
model: axisymmetric
mesh: thread.msh
materials:
  - {young: 210000, poisson: 0.3}
supports:
  - {boundary: axis, ux: 0}
loads:
  - {boundary: end, traction: [0, -300]}
contacts:
  - {name: threads, boundary: bolt_thread, against: nut_thread, friction: 0.15}
  - {name: seat, boundary: seat, obstacle: {plane: {point: [0, 0], normal: [0, 1]}}, friction: 0.15}
probes:
  end: [0, -8]
