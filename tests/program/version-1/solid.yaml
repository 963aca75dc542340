# Two cubes, each pressed by 10 on an obstacle that is all but flat.
version: 1
model: 3d
mesh:
  - {name: a, box: {min: [0, 0, 0], max: [1, 1, 1], cells: [1, 1, 1]}, element: tet10}
  - {name: b, box: {min: [2, 0, 0], max: [3, 1, 1], cells: [1, 1, 1]}, element: wedge6}
materials: [{young: 1000, poisson: 0}]
supports:
  - {boundary: [a.left, b.left], ux: 0}
  - {boundary: [a.front, b.front], uy: 0}
  - {boundary: b.top, uz: -0.01}
loads: [{boundary: a.top, pressure: 10}]
contacts:
  - {name: ball, boundary: a.bottom, obstacle: {sphere: {center: [0, 0, -1e7], radius: 1e7}}}
  - {name: bore, boundary: b.bottom, obstacle: {cylinder: {point: [2, 0, 1e7], axis: [0, 1, 0], radius: 1e7}, hollow: true}}
solver: lemke
