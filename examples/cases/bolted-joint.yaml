# After section 7.4 of Raous, Chabrand and Lebon (1988); the geometry, materials and loads are this
# example's own. A ring, which stands for the bolt heads, clamps a cover and a gasket on a vessel.
# Step 1 closes the joint, step 2 puts pressure on the vessel's wall, and step 3 on the cover, which
# takes load off the gasket. Only contact holds the gasket, the cover and the ring. Units: N, mm.
title: Bolted joint under pressure
model: axisymmetric
mesh:
  - {name: vessel, rectangle: {min: [50, -80], max: [66, 0], cells: [8, 20]}, element: qua8}
  - {name: gasket, rectangle: {min: [52, 0], max: [62, 3], cells: [10, 2]}, element: qua8}
  - {name: cover, rectangle: {min: [0, 3], max: [70, 27], cells: [35, 6]}, element: qua8}
  - {name: ring, rectangle: {min: [54, 27], max: [66, 35], cells: [8, 3]}, element: qua8}
materials:
  - {young: 210000, poisson: 0.3}
  - {region: gasket, young: 70000, poisson: 0.33}
supports:
  - {boundary: vessel.bottom, uy: 0}
loads:
  - {boundary: ring.top, pressure: 50}
  - {boundary: [vessel.left, gasket.left], pressure: 15, amplitude: [[1, 0], [2, 1]]}
  # On the cover, as far as the gasket.
  - {boundary: cover.bottom, pressure: 15 * (1 + sign(52 - x)) / 2, amplitude: [[2, 0], [3, 1]]}
contacts:
  - {name: seat, boundary: gasket.bottom, against: vessel.top, friction: 0.1}
  - {name: seal, boundary: gasket.top, against: cover.bottom, friction: 0.15}
  - {name: clamp, boundary: ring.bottom, against: cover.top, friction: 0.25}
time: {points: [1, 2, 3], increments: [1, 4, 4]}
probes:
  cover: [0, 27]
  wall: [50, -40]
