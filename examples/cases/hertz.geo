// The mesh of hertz.yaml: gmsh -2 -order 2 hertz.geo
Point(1) = {0, 0, 0};
Point(2) = {10, 10, 0};
Point(3) = {0, 10, 0};
Circle(1) = {1, 3, 2};
Line(2) = {2, 3};
Line(3) = {3, 1};
Curve Loop(1) = {1, 2, 3};
Plane Surface(1) = {1};

Physical Curve("tread") = {1};
Physical Curve("cut") = {2};
Physical Curve("symmetry") = {3};
Physical Surface("roller") = {1};

// Fine along the contact, and growing with the distance from it.
Field[1] = MathEval;
Field[1].F = "0.025 + 0.25 * Sqrt(Max(x - 0.45, 0)^2 + y^2)";
Background Field = 1;
Mesh.MeshSizeExtendFromBoundary = 0;
