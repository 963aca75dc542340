// The mesh of thread.yaml: gmsh -2 -order 2 thread.geo
// A bolt of about M12 in a nut of six threads, with 60 degrees between the flanks. x is the radius.
pitch = 1.75;
play = 0.02; // Along the axis, on either flank.
fine = 0.42;
coarse = 2.5;

// Adds four points for each tooth from `first` to `last`, between the radii `inner` and `outer`.
// A tooth is half a pitch thick at the radius 5.43, and `extra` more on each side.
Macro Teeth
  For k In {first:last}
    For i In {0:3}
      r = (i == 0 || i == 3) ? inner : outer;
      half = pitch / 4 + (5.43 - r) * Tan(Pi / 6) + extra;
      y = k * pitch + (i < 2 ? -half : half);
      If (y > low && y < high)
        n += 1;
        Point(n) = {r, y, 0, size};
      EndIf
    EndFor
  EndFor
Return

// The bolt, from its pulled end.
Point(1) = {0, -8, 0, coarse};
Point(2) = {4.95, -8, 0, coarse};
n = 2; first = 0; last = 7; inner = 4.95; outer = 5.95; extra = 0; low = -8; high = 14; size = fine;
Call Teeth;
Point(n + 1) = {4.95, 14, 0, 2 * fine};
Point(n + 2) = {0, 14, 0, coarse};
bolt = n + 2;
For i In {1:bolt}
  Line(i) = {i, i % bolt + 1};
EndFor

// The nut, from its seat. Its grooves are the bolt's teeth, widened by the play.
Point(101) = {9.5, 0, 0, coarse / 2};
Point(102) = {6.1, 0, 0, fine};
n = 102; last = 6; inner = 5.1; outer = 6.1; extra = play; low = 0; high = 6 * pitch; size = 0.8 * fine;
Call Teeth;
Point(n + 1) = {6.1, high, 0, fine};
Point(n + 2) = {9.5, high, 0, coarse};
nut = n + 2;
For i In {101:nut}
  Line(i) = {i, i < nut ? i + 1 : 101};
EndFor

Curve Loop(1) = {1:bolt};
Curve Loop(2) = {101:nut};
Plane Surface(1) = {1};
Plane Surface(2) = {2};

Physical Surface("bolt") = {1};
Physical Surface("nut") = {2};
Physical Curve("end") = {1};
Physical Curve("bolt_thread") = {2:bolt - 2};
Physical Curve("axis") = {bolt};
Physical Curve("seat") = {101};
Physical Curve("nut_thread") = {102:nut - 2};

// Sizes grow quickly away from the threads.
Mesh.MeshSizeExtendFromBoundary = 0;
Field[1] = MathEval;
Field[1].F = Sprintf("%g + 0.6 * max(abs(x - 5.5) - 0.6, 0)", fine);
Background Field = 1;
