# A uniform stress, which both formulations hold exactly.
version: 1
model: plane_strain
formulation: stress
error: {target: 0.02}
mesh: {rectangle: {min: [0, 0], max: [1, 1], cells: [2, 2]}, element: tri3}
materials: [{young: 1000, poisson: 0}]
supports: [{boundary: left, ux: 0}]
loads: [{boundary: top, pressure: 10}]
contacts: [{name: floor, boundary: bottom, obstacle: {plane: {point: [0, 0], normal: [0, 1]}}}]
solver: {name: newton}
