// A rack of teeth that point along x. The papers of Kuss and Lebon give theirs only as a picture,
// so this shape is our own. Units: mm.
//   gmsh -2 tooth.geo
//   gmsh -2 -setnumber teeth 4 -o four-teeth.msh tooth.geo
DefineConstant[teeth = 1, size = 2];
pitch = 20;
// The lower flank rises towards the root, so that the bent tooth lies down on it near the tip.
x[] = {8, 8, 10, 30, 30, 10, 8};
y[] = {-5, -2, 0.1, 0, 6, 10, 12};

Point(1) = {0, -5, 0, size};
For k In {0 : teeth - 1}
  For i In {0 : 6}
    Point(2 + 7 * k + i) = {x[i], y[i] + pitch * k, 0, size};
  EndFor
EndFor
last = 7 * teeth + 3;
Point(last - 1) = {8, pitch * teeth - 5, 0, size};
Point(last) = {0, pitch * teeth - 5, 0, size};
For i In {1 : last}
  Line(i) = {i, i % last + 1};
EndFor
Curve Loop(1) = {1 : last};
Plane Surface(1) = {1};

Physical Surface("rack") = {1};
Physical Curve("back") = {last};
For k In {0 : teeth - 1}
  Physical Curve(Sprintf("flank%g", k + 1)) = {4 + 7 * k};
EndFor
