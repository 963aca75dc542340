// The mesh of punch.yaml: gmsh -2 punch.geo
// A body 200 times as large as the punch, whose radius is 1, stands for a half-space.
size = 200;
Point(1) = {0, 0, 0};
Point(2) = {0, -size, 0};
Point(3) = {size, -size, 0};
Point(4) = {size, 0, 0};
Point(5) = {1, 0, 0};
For i In {1:5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Surface("body") = {1};
Physical Curve("far") = {2, 3};
Physical Curve("footprint") = {5};

// Finest at the edge of the punch, and growing with the distance from the footprint.
Field[1] = MathEval;
Field[1].F = "0.008 + 0.04 * Max(1 - x, 0) + 0.35 * Sqrt(Max(x - 1, 0)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
