// The mesh of crack.yaml: gmsh -2 crack.geo
// The upper half of a plate 10 wide, with a crack 3 deep from its left edge.
Point(1) = {0, 0, 0, 0.7};
Point(2) = {3, 0, 0, 0.15};
Point(3) = {10, 0, 0, 2};
Point(4) = {10, 15, 0, 4};
Point(5) = {0, 15, 0, 4};
For i In {1:5}
  Line(i) = {i, i % 5 + 1};
EndFor
Curve Loop(1) = {1:5};
Plane Surface(1) = {1};
Recombine Surface{1};

Physical Surface("plate") = {1};
Physical Curve("lip") = {1};
Physical Curve("ligament") = {2};
Physical Curve("end") = {4};
