// The mesh of dovetail.yaml: gmsh -2 -order 2 dovetail.geo
// Half of a tenon and of its mortise. Their flanks lie on the line x + y = 20.
fine = 0.9;
coarse = 5;
Point(1) = {0, 0, 0, coarse};
Point(2) = {15, 0, 0, coarse};
Point(3) = {15, 5, 0, fine};
Point(4) = {6, 14, 0, fine};
Point(5) = {6, 30, 0, coarse};
Point(6) = {0, 30, 0, coarse};
For i In {1:6}
  Line(i) = {i, i % 6 + 1};
EndFor

Point(11) = {0, -16, 0, 2 * coarse};
Point(12) = {36, -16, 0, 2 * coarse};
Point(13) = {36, 20, 0, 2 * coarse};
Point(14) = {8, 20, 0, coarse};
Point(15) = {8, 12, 0, fine};
Point(16) = {18, 2, 0, 1.5 * fine};
Point(17) = {18, -2, 0, 2 * fine};
Point(18) = {0, -2, 0, coarse};
For i In {1:8}
  Line(10 + i) = {10 + i, 11 + i % 8};
EndFor

Curve Loop(1) = {1:6};
Curve Loop(2) = {11:18};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Physical Surface("tenon") = {1};
Physical Surface("mortise") = {2};
Physical Curve("tenon_flank") = {3};
Physical Curve("mortise_flank") = {15};
Physical Curve("neck") = {5};
Physical Curve("base") = {11};
Physical Curve("symmetry") = {6, 18};
