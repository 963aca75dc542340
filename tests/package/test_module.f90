! Calls what examples/hosts/host.f90 does not, so that a type or an interface that differs from its
! header shows. Two nodes on springs of 2 along x and 4 along y start 1 above a floor, under a load
! of 10 downwards each: the floor takes 10 - 4 from each.
program test_module
  use, intrinsic :: iso_c_binding
  use libcontact
  implicit none

  integer, parameter :: dp = c_double
  real(dp), target :: x(2, 4) = reshape([0, 1, 3, 1, -1, 0, 4, 0], [2, 4])
  real(dp), target :: springs(8) = [2, 4, 2, 4, 1, 1, 1, 1], load(8) = [0, -10, 0, -10, 0, 0, 0, 0], gaps(4)
  integer(c_int32_t), target :: diagonal(8) = [1, 2, 3, 4, 5, 6, 7, 8]
  type(contact_matrix), target :: k, h
  type(c_ptr) :: context, sole, pairing

  call check(contact_context_create(context))
  k = contact_matrix(size=c_sizeof(k), format=CONTACT_TRIPLETS, rows=8, columns=8, entries=8, &
                     row_index=c_loc(diagonal), column_index=c_loc(diagonal), values=c_loc(springs))
  call test_names()
  call test_mortar()
  call pair_with_floor()
  call test_reading_a_system()
  call test_condensing()
  call test_substructures()
  call contact_pairing_destroy(pairing)
  call contact_surface_destroy(sole)
  call contact_context_destroy(context)

contains

  subroutine expect(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (holds) return
    print '(a)', what
    error stop
  end subroutine

  subroutine check(status)
    integer(c_int), intent(in) :: status
    call expect(status == CONTACT_OK, contact_text(contact_context_message(context)))
  end subroutine

  subroutine expect_values(array, expected, what)
    type(c_ptr), intent(in) :: array
    real(dp), intent(in) :: expected(:)
    character(*), intent(in) :: what
    real(dp), pointer :: values(:)
    call c_f_pointer(array, values, shape(expected))
    call expect(all(abs(values - expected) < 1e-7_dp), what)
  end subroutine

  subroutine test_names()
    type(c_ptr) :: options, summary
    type(contact_option), pointer :: option

    call expect(index(contact_text(contact_version()), "1.") == 1, "version")
    call expect(contact_text(contact_status_text(CONTACT_CANCELLED)) == "cancelled", "status")
    call expect(contact_text(contact_cell_name(CONTACT_WEDGE15)) == "wedge15", "cell name")
    call expect(contact_cell_nodes(CONTACT_QUA9) == 9, "cell nodes")
    call expect(contact_cell_dimension(CONTACT_TET4) == 3, "cell dimension")
    call expect(contact_text(contact_context_solver_name(context, 0, summary)) == "newton", "solver name")
    call check(contact_context_choose_backend(context, "builtin"//c_null_char))
    call check(contact_context_set_threads(context, 1))
    call expect(contact_context_threads(context) == 1, "threads")
    call check(contact_options_create(context, "lemke"//c_null_char, options))
    call expect(contact_text(contact_options_solver(options)) == "lemke", "options' solver")
    call check(contact_options_choose(options, "form"//c_null_char, "sparse"//c_null_char))
    call expect(nint(contact_options_value(options, "form"//c_null_char)) == 2, "option's value")
    call c_f_pointer(contact_options_describe(options, 2), option)
    call expect(contact_text(option%choices) == "auto|dense|sparse", "option's choices")
    call contact_options_destroy(options)
  end subroutine

  subroutine test_mortar()
    type(c_ptr) :: ground

    call check(contact_surface_create(context, CONTACT_PLANE_STRAIN, 4, c_loc(x), sole))
    call check(contact_surface_create(context, CONTACT_PLANE_STRAIN, 4, c_loc(x), ground))
    call check(contact_surface_add_facets(sole, CONTACT_LINE2, 1, [1, 2], 1, c_null_ptr))
    call check(contact_surface_add_facets(ground, CONTACT_LINE2, 1, [4, 3], 1, c_null_ptr))
    call check(contact_pairing_create(sole, ground, 2.0_dp, pairing))
    call expect_values(contact_pairing_gaps(pairing), [1.0_dp, 0.0_dp, 1.0_dp, 0.0_dp], "mortar gaps")
    call contact_pairing_destroy(pairing)
    call contact_surface_destroy(ground)
  end subroutine

  subroutine pair_with_floor()
    type(contact_obstacle) :: floor
    integer(c_int32_t), pointer :: nodes(:)

    floor = contact_obstacle(size=c_sizeof(floor), direction=[0, 1, 0])
    call check(contact_pairing_create_rigid(sole, floor, pairing))
    call c_f_pointer(contact_pairing_point_nodes(pairing), nodes, [contact_pairing_points(pairing)])
    call expect(size(nodes) == 2 .and. sum(nodes) == 1, "nodes")
    call expect_values(contact_pairing_areas(pairing), [1.5_dp, 1.5_dp], "areas")
    call expect_values(contact_pairing_frames(pairing), [0.0_dp, 1.0_dp], "normal")
    gaps = [1, 0, 1, 0]
    h%size = c_sizeof(h)
    call check(contact_pairing_get_constraints(pairing, h))
  end subroutine

  ! Also destroys the system.
  subroutine expect_solution(system, name)
    type(c_ptr), intent(in) :: system
    character(*), intent(in) :: name
    type(c_ptr) :: options, solver
    type(contact_report) :: report
    real(dp), target :: forces(4)

    call check(contact_options_create(context, name//c_null_char, options))
    call check(contact_solver_create(system, options, solver))
    report%size = c_sizeof(report)
    call check(contact_solver_solve(solver, report))
    call check(contact_solver_get_forces(solver, forces))
    call expect_values(c_loc(forces), [6.0_dp, 0.0_dp, 6.0_dp, 0.0_dp], "forces of "//name)
    call contact_solver_destroy(solver)
    call contact_options_destroy(options)
    call contact_system_destroy(system)
  end subroutine

  subroutine test_reading_a_system()
    type(c_ptr) :: system, reduced
    type(contact_law) :: law
    type(contact_matrix) :: view

    call check(contact_system_create(context, 2, k, h, system))
    call check(contact_system_set_load(system, load))
    call check(contact_system_set_gaps(system, gaps))
    call check(contact_system_set_fixed(system, 2, [7, 8], 1, [0.0_dp, 0.0_dp]))
    call check(contact_system_set_law(system, 1, 1, contact_law(c_sizeof(law), CONTACT_COULOMB, 0.25_dp)))
    call expect(c_associated(contact_system_context(system), context), "context")
    law%size = c_sizeof(law)
    call check(contact_system_get_law(system, 1, law))
    call expect(law%kind == CONTACT_COULOMB .and. nint(4 * law%friction) == 1, "law")
    call check(contact_system_eliminate_fixed(system, reduced))
    call contact_system_destroy(system)
    view%size = c_sizeof(view)
    call check(contact_system_get_matrix(reduced, CONTACT_STIFFNESS, view))
    call expect(view%rows == 6 .and. view%triangle == CONTACT_LOWER, "view")
    call expect_values(view%values, springs(:6), "stiffness")
    call expect_values(contact_system_load(reduced), load(:6), "load")
    call expect_solution(reduced, "newton")
  end subroutine

  subroutine test_condensing()
    type(c_ptr) :: system
    type(contact_condensation_input) :: equations

    equations = contact_condensation_input(c_sizeof(equations), 2, 0, c_loc(k), c_loc(h), c_loc(load), c_loc(gaps))
    call check(contact_system_create_by_condensing(context, equations, system))
    call expect(contact_system_is_condensed(system) /= 0, "condensed")
    call expect_values(contact_system_gaps(system), [-1.5_dp, 0.0_dp], "gaps without contact")
    call check(contact_system_set_measure(system, CONTACT_MEASURE_NATURAL_MAP))
    call expect_solution(system, "newton")
  end subroutine

  subroutine test_substructures()
    type(c_ptr) :: system
    type(contact_substructure), target :: whole

    whole = contact_substructure(size=c_sizeof(whole), count=8, unknowns=c_loc(diagonal), stiffness=c_loc(k))
    call check(contact_system_create_substructured(context, 2, 1, [c_loc(whole)], h, system))
    call check(contact_system_set_load(system, load))
    call check(contact_system_set_gaps(system, gaps))
    call expect_solution(system, "latin")
  end subroutine
end program
