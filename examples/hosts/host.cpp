// A small finite-element code in C++, with its own mesh and assembly, that leaves contact to the
// library: it hands over facets to get the constraint rows, and then its stiffness and loads.
//
// A loose block rests on a held one, their meshes not matching. It is pressed down, and then pushed
// sideways by 0, 0.2 and 0.4 times that force. With friction 0.3 the last push has no equilibrium.
#include <contact/contact.h>

#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <stdexcept>
#include <vector>

namespace {

constexpr double young = 210000, width = 10, height = 2, pressure = 25, friction = 0.3;

template <class T> using Handle = std::unique_ptr<T, void (*)(T *)>;

struct Block {
  int32_t first, across, up; // Its first node, and its divisions.
  int32_t node(int32_t i, int32_t j) const { return first + j * (across + 1) + i; }
};

// Linear triangles in plane stress, with Poisson's ratio 0. The stiffness is a list of triplets.
struct Structure {
  std::vector<double> coordinates, values;
  std::vector<int32_t> rows, columns;

  int32_t unknowns() const { return static_cast<int32_t>(coordinates.size()); }
  double at(int32_t node, int32_t axis) const { return coordinates[2 * node + axis]; }

  void add_triangle(const std::array<int32_t, 3> &node) {
    std::array<std::array<double, 2>, 3> slope{}; // Times twice the area.
    for (int a = 0; a < 3; a++) {
      const int32_t next = node[(a + 1) % 3], last = node[(a + 2) % 3];
      slope[a] = {at(next, 1) - at(last, 1), at(last, 0) - at(next, 0)};
    }
    const double factor = young / 4 / (slope[0][0] * slope[1][1] - slope[0][1] * slope[1][0]);
    for (int r = 0; r < 6; r++) {
      for (int c = 0; c < 6; c++) {
        const auto &a = slope[r / 2], &b = slope[c / 2];
        const double dot = r % 2 == c % 2 ? a[0] * b[0] + a[1] * b[1] : 0;
        rows.push_back(2 * node[r / 2] + r % 2);
        columns.push_back(2 * node[c / 2] + c % 2);
        values.push_back(factor * (dot + a[c % 2] * b[r % 2]));
      }
    }
  }

  Block add_block(double base, int32_t across, int32_t up) {
    const Block b{unknowns() / 2, across, up};
    for (int32_t j = 0; j <= up; j++) {
      for (int32_t i = 0; i <= across; i++) {
        coordinates.insert(coordinates.end(), {width * i / across, base + height * j / up});
        if (i == 0 || j == 0) continue;
        add_triangle({b.node(i - 1, j - 1), b.node(i, j - 1), b.node(i, j)});
        add_triangle({b.node(i - 1, j - 1), b.node(i, j), b.node(i - 1, j)});
      }
    }
    return b;
  }
};

class Contact {
public:
  Contact(const Structure &structure, const Block &lower, const Block &upper) {
    own(context, [](contact_context **out) { return contact_context_create(out); });
    const Handle<contact_surface> underside = surface(structure, upper, 0);
    const Handle<contact_surface> top = surface(structure, lower, lower.up);
    own(pairing, [&](contact_pairing **out) {
      return contact_pairing_create(underside.get(), top.get(), 0, out);
    });
    create_system(structure, lower);
    own(solver,
        [&](contact_solver **out) { return contact_solver_create(system.get(), nullptr, out); });
    gaps.assign(contact_pairing_gaps(pairing.get()),
                contact_pairing_gaps(pairing.get()) + components());
  }

  // One increment. Returns the forces, normal then tangential for each point, or none.
  std::vector<double> advance(const std::vector<double> &load) {
    contact_report report{};
    report.size = sizeof report;
    check(contact_system_set_load(system.get(), load.data()));
    check(contact_system_set_gaps(system.get(), gaps.data()));
    check(contact_solver_solve(solver.get(), &report));
    if (report.outcome != CONTACT_CONVERGED) {
      std::printf("%s\n", contact_context_message(context.get()));
      return {};
    }
    std::vector<double> forces(components()), moved(components());
    check(contact_solver_get_forces(solver.get(), forces.data()));
    check(contact_solver_get_gaps(solver.get(), moved.data()));
    for (size_t k = 1; k < gaps.size(); k += 2)
      gaps[k] -= moved[k]; // The next slip counts from here.
    return forces;
  }

private:
  // Members are destroyed last to first, as the library asks.
  Handle<contact_context> context{nullptr, contact_context_destroy};
  Handle<contact_pairing> pairing{nullptr, contact_pairing_destroy};
  Handle<contact_system> system{nullptr, contact_system_destroy};
  Handle<contact_solver> solver{nullptr, contact_solver_destroy};
  std::vector<double> gaps;

  size_t components() const {
    return 2 * static_cast<size_t>(contact_pairing_points(pairing.get()));
  }

  void check(contact_status status) const {
    if (status != CONTACT_OK) throw std::runtime_error(contact_context_message(context.get()));
  }

  template <class T, class Create> void own(Handle<T> &handle, Create create) const {
    T *made = nullptr;
    check(create(&made));
    handle.reset(made);
  }

  Handle<contact_surface> surface(const Structure &s, const Block &block, int32_t level) const {
    Handle<contact_surface> made{nullptr, contact_surface_destroy};
    own(made, [&](contact_surface **out) {
      return contact_surface_create(context.get(), CONTACT_PLANE_STRESS, s.unknowns() / 2,
                                    s.coordinates.data(), out);
    });
    const double *inside = &s.coordinates[2 * block.node(1, 1)];
    for (int32_t i = 0; i < block.across; i++) {
      const std::array<int32_t, 2> edge{block.node(i, level), block.node(i + 1, level)};
      check(contact_surface_add_facets(made.get(), CONTACT_LINE2, 1, edge.data(), 0, inside));
    }
    return made;
  }

  void create_system(const Structure &s, const Block &held) {
    contact_matrix k{};
    k.size = sizeof k;
    k.format = CONTACT_TRIPLETS;
    k.rows = k.columns = s.unknowns();
    k.entries = static_cast<int64_t>(s.values.size());
    k.row_index = s.rows.data();
    k.column_index = s.columns.data();
    k.values = s.values.data();
    contact_matrix h{};
    h.size = sizeof h;
    check(contact_pairing_get_constraints(pairing.get(), &h));
    own(system,
        [&](contact_system **out) { return contact_system_create(context.get(), 2, &k, &h, out); });
    const contact_law law{sizeof law, CONTACT_COULOMB, friction, 0, 0, 0};
    std::vector<int32_t> base(2 * (held.across + 1));
    for (size_t j = 0; j < base.size(); j++) base[j] = 2 * held.first + static_cast<int32_t>(j);
    check(contact_system_set_law(system.get(), 0, contact_pairing_points(pairing.get()), &law));
    check(contact_system_set_fixed(system.get(), static_cast<int32_t>(base.size()), base.data(), 0,
                                   nullptr));
    check(contact_system_set_coordinates(system.get(), s.coordinates.data()));
  }
};

bool run() {
  Structure structure;
  const Block lower = structure.add_block(0, 14, 3);
  const Block upper = structure.add_block(height, 19, 4);
  Contact contact(structure, lower, upper);
  bool right = true;
  for (const double push : {0.0, 0.2, 0.4}) {
    std::vector<double> load(structure.unknowns());
    for (int32_t i = 0; i <= upper.across; i++) {
      const double force = pressure * width / upper.across / (i % upper.across == 0 ? 2 : 1);
      load[2 * upper.node(i, upper.up)] = push * force;
      load[2 * upper.node(i, upper.up) + 1] = -force;
    }
    const std::vector<double> forces = contact.advance(load);
    std::array<double, 2> sum{};
    for (size_t k = 0; k < forces.size(); k++) sum[k % 2] += forces[k];
    if (!forces.empty())
      std::printf("push %.1f: normal force %.6f, friction %.6f\n", push, sum[0], sum[1]);
    const bool balanced =
        std::hypot(sum[0] - pressure * width, sum[1] + push * pressure * width) < 1e-6;
    right = right && (push < friction ? balanced : forces.empty());
  }
  return right;
}

} // namespace

int main() {
  try {
    return run() ? 0 : 1;
  } catch (const std::exception &error) {
    (void)std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
