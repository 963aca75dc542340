!> libcontact for a Fortran 2008 code that has its own finite elements: context.h, options.h,
!> system.h, solver.h, substructures.h, element.h and surface.h, which hold the contracts, and
!> contact_mpi_join_fortran. Compile this file with your own compiler, and link with -lcontact.
!>
!> Handles are of type(c_ptr). Strings that are passed end in c_null_char; contact_text copies one
!> that is returned, and c_f_pointer reads an array that is. Whatever has a `base` counts from that,
!> which in the types here is 1 by default; other indices count from 0.
module libcontact
  use, intrinsic :: iso_c_binding, only: c_char, c_double, c_f_pointer, c_funptr, c_int, c_int32_t, c_int64_t, &
                                         c_null_char, c_null_ptr, c_ptr, c_size_t
  implicit none
  private :: c_char, c_double, c_f_pointer, c_funptr, c_int, c_int32_t, c_int64_t, c_null_char, c_null_ptr
  private :: c_ptr, c_size_t

  enum, bind(c)
    enumerator :: CONTACT_OK = 0, CONTACT_ERROR_INPUT, CONTACT_ERROR_UNSUPPORTED, CONTACT_ERROR_STATE
    enumerator :: CONTACT_ERROR_MEMORY, CONTACT_ERROR_OUTPUT, CONTACT_ERROR_BACKEND, CONTACT_CANCELLED
    enumerator :: CONTACT_LOG_WARNING = 0, CONTACT_LOG_NOTE, CONTACT_LOG_DEBUG
    enumerator :: CONTACT_CSR = 0, CONTACT_CSC, CONTACT_TRIPLETS, CONTACT_DENSE
    enumerator :: CONTACT_WHOLE = 0, CONTACT_LOWER, CONTACT_UPPER
    enumerator :: CONTACT_FRICTIONLESS = 0, CONTACT_COULOMB, CONTACT_TRESCA, CONTACT_TIED
    enumerator :: CONTACT_NOT_CONVERGED = 0, CONTACT_CONVERGED, CONTACT_NO_EQUILIBRIUM
    enumerator :: CONTACT_OPEN = 0, CONTACT_SLIP, CONTACT_STICK
    enumerator :: CONTACT_OPTION_REAL = 0, CONTACT_OPTION_INTEGER, CONTACT_OPTION_FLAG, CONTACT_OPTION_CHOICE
    enumerator :: CONTACT_MEASURE_SCALED = 0, CONTACT_MEASURE_NATURAL_MAP
    enumerator :: CONTACT_STIFFNESS = 0, CONTACT_CONSTRAINTS, CONTACT_FLEXIBILITY
    enumerator :: CONTACT_PLANE_STRAIN = 0, CONTACT_PLANE_STRESS, CONTACT_AXISYMMETRIC, CONTACT_3D
    enumerator :: CONTACT_LINE2 = 0, CONTACT_LINE3, CONTACT_TRI3, CONTACT_TRI6, CONTACT_QUA4, CONTACT_QUA8
    enumerator :: CONTACT_QUA9, CONTACT_TET4, CONTACT_TET10, CONTACT_HEX8, CONTACT_HEX20, CONTACT_HEX27
    enumerator :: CONTACT_WEDGE6, CONTACT_WEDGE15
    enumerator :: CONTACT_SHAPE_PLANE = 0, CONTACT_SHAPE_SPHERE, CONTACT_SHAPE_CYLINDER
  end enum

  ! Set `size` to c_sizeof of the variable, and point at arrays with c_loc.

  type, bind(c) :: contact_matrix
    integer(c_size_t) :: size = 0
    integer(c_int) :: format = CONTACT_CSR, triangle = CONTACT_WHOLE
    integer(c_int32_t) :: base = 1, rows = 0, columns = 0
    integer(c_int64_t) :: entries = 0
    type(c_ptr) :: start = c_null_ptr ! Of integer(c_int64_t).
    type(c_ptr) :: row_index = c_null_ptr, column_index = c_null_ptr, values = c_null_ptr
  end type

  type, bind(c) :: contact_law
    integer(c_size_t) :: size = 0
    integer(c_int) :: kind = CONTACT_FRICTIONLESS
    real(c_double) :: friction = 0, shear_bound = 0, stiffness = 0, exponent = 0
  end type

  type, bind(c) :: contact_report
    integer(c_size_t) :: size = 0
    integer(c_int) :: outcome = CONTACT_NOT_CONVERGED
    integer(c_int32_t) :: iterations = 0, factorisations = 0, cuts = 0
    real(c_double) :: residual = 0, seconds_assemble = 0, seconds_factor = 0, seconds_contact = 0
  end type

  type, bind(c) :: contact_option
    type(c_ptr) :: name, help
    integer(c_int) :: kind
    real(c_double) :: initial, least, most
    type(c_ptr) :: choices
  end type

  type, bind(c) :: contact_condensation_input
    integer(c_size_t) :: size = 0
    integer(c_int32_t) :: dimension = 0, optional = 0
    type(c_ptr) :: stiffness = c_null_ptr, constraints = c_null_ptr, load = c_null_ptr, gaps = c_null_ptr
  end type

  type, bind(c) :: contact_substructure
    integer(c_size_t) :: size = 0
    integer(c_int32_t) :: count = 0, base = 1, rank = 0
    type(c_ptr) :: unknowns = c_null_ptr, stiffness = c_null_ptr
  end type

  type, bind(c) :: contact_pairing_request
    integer(c_size_t) :: size = 0
    type(c_ptr) :: against = c_null_ptr
    real(c_double) :: reach = 0
    integer(c_int32_t) :: tied = 0, compliant = 0, faceted = 0
  end type

  type, bind(c) :: contact_obstacle
    integer(c_size_t) :: size = 0
    integer(c_int) :: shape = CONTACT_SHAPE_PLANE
    integer(c_int32_t) :: hollow = 0
    real(c_double) :: point(3) = 0, direction(3) = 0, radius = 0
  end type

  ! Each interface is written out: with `procedure(...), bind(c)`, gfortran 12 can lose the
  ! attribute `value` in all calls but one.

  interface ! context.h
    type(c_ptr) function contact_version() bind(c)
      import
    end function

    type(c_ptr) function contact_status_text(status) bind(c)
      import
      integer(c_int), value :: status
    end function

    integer(c_int) function contact_context_create(context) bind(c)
      import
      type(c_ptr), intent(out) :: context
    end function

    subroutine contact_context_destroy(context) bind(c)
      import
      type(c_ptr), value :: context
    end subroutine

    type(c_ptr) function contact_context_message(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    !> `log` is c_funloc of a bind(c) subroutine (level, text, data), all three by value.
    subroutine contact_context_set_log(context, log, data) bind(c)
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: log
    end subroutine

    subroutine contact_context_set_progress(context, progress, data) bind(c)
      import
      type(c_ptr), value :: context, data
      type(c_funptr), value :: progress
    end subroutine

    integer(c_int) function contact_context_set_threads(context, threads) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int32_t), value :: threads
    end function

    integer(c_int32_t) function contact_context_threads(context) bind(c)
      import
      type(c_ptr), value :: context
    end function

    integer(c_int) function contact_context_choose_backend(context, name) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: name(*)
    end function

    type(c_ptr) function contact_context_backend_used(context) bind(c)
      import
      type(c_ptr), value :: context
    end function
  end interface

  interface ! options.h
    type(c_ptr) function contact_context_solver_name(context, index, summary) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int32_t), value :: index
      type(c_ptr), intent(out) :: summary
    end function

    integer(c_int) function contact_options_create(context, solver, options) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: solver(*)
      type(c_ptr), intent(out) :: options
    end function

    subroutine contact_options_destroy(options) bind(c)
      import
      type(c_ptr), value :: options
    end subroutine

    type(c_ptr) function contact_options_solver(options) bind(c)
      import
      type(c_ptr), value :: options
    end function

    !> Points at a contact_option.
    type(c_ptr) function contact_options_describe(options, index) bind(c)
      import
      type(c_ptr), value :: options
      integer(c_int32_t), value :: index
    end function

    integer(c_int) function contact_options_set(options, name, number) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: number
    end function

    integer(c_int) function contact_options_choose(options, name, word) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*), word(*)
    end function

    real(c_double) function contact_options_value(options, name) bind(c)
      import
      type(c_ptr), value :: options
      character(kind=c_char), intent(in) :: name(*)
    end function
  end interface

  interface ! system.h
    integer(c_int) function contact_system_create(context, dimension, stiffness, constraints, system) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int32_t), value :: dimension
      type(contact_matrix), intent(in) :: stiffness, constraints
      type(c_ptr), intent(out) :: system
    end function

    integer(c_int) function contact_system_create_condensed(context, dimension, flexibility, system) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int32_t), value :: dimension
      type(contact_matrix), intent(in) :: flexibility
      type(c_ptr), intent(out) :: system
    end function

    subroutine contact_system_destroy(system) bind(c)
      import
      type(c_ptr), value :: system
    end subroutine

    type(c_ptr) function contact_system_context(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    integer(c_int32_t) function contact_system_dimension(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    integer(c_int32_t) function contact_system_unknowns(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    integer(c_int32_t) function contact_system_points(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    integer(c_int) function contact_system_set_law(system, first, count, law) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: first, count
      type(contact_law), intent(in) :: law
    end function

    integer(c_int) function contact_system_set_areas(system, areas) bind(c)
      import
      type(c_ptr), value :: system
      real(c_double), intent(in) :: areas(*)
    end function

    integer(c_int) function contact_system_set_load(system, load) bind(c)
      import
      type(c_ptr), value :: system
      real(c_double), intent(in) :: load(*)
    end function

    integer(c_int) function contact_system_set_gaps(system, gaps) bind(c)
      import
      type(c_ptr), value :: system
      real(c_double), intent(in) :: gaps(*)
    end function

    integer(c_int) function contact_system_set_fixed(system, count, unknowns, base, values) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: count, base
      integer(c_int32_t), intent(in) :: unknowns(*)
      real(c_double), intent(in) :: values(*)
    end function

    integer(c_int) function contact_system_set_coordinates(system, coordinates) bind(c)
      import
      type(c_ptr), value :: system
      real(c_double), intent(in) :: coordinates(*)
    end function

    integer(c_int) function contact_system_set_measure(system, measure) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int), value :: measure
    end function

    integer(c_int32_t) function contact_system_is_condensed(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    integer(c_int) function contact_system_get_matrix(system, part, view) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int), value :: part
      type(contact_matrix), intent(inout) :: view
    end function

    integer(c_int) function contact_system_get_law(system, point, law) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: point
      type(contact_law), intent(inout) :: law
    end function

    type(c_ptr) function contact_system_load(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    type(c_ptr) function contact_system_gaps(system) bind(c)
      import
      type(c_ptr), value :: system
    end function

    integer(c_int) function contact_system_eliminate_fixed(system, reduced) bind(c)
      import
      type(c_ptr), value :: system
      type(c_ptr), intent(out) :: reduced
    end function

    integer(c_int) function contact_system_create_by_condensing(context, equations, system) bind(c)
      import
      type(c_ptr), value :: context
      type(contact_condensation_input), intent(in) :: equations
      type(c_ptr), intent(out) :: system
    end function
  end interface

  interface ! substructures.h
    !> `substructures` holds c_loc of each contact_substructure.
    integer(c_int) function contact_system_create_substructured( &
      context, dimension, count, substructures, constraints, system) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int32_t), value :: dimension, count
      type(c_ptr), intent(in) :: substructures(*)
      type(contact_matrix), intent(in) :: constraints
      type(c_ptr), intent(out) :: system
    end function
  end interface

  interface ! solver.h
    !> c_null_ptr as `options` means the default solver.
    integer(c_int) function contact_solver_create(system, options, solver) bind(c)
      import
      type(c_ptr), value :: system, options
      type(c_ptr), intent(out) :: solver
    end function

    subroutine contact_solver_destroy(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    integer(c_int) function contact_solver_solve(solver, report) bind(c)
      import
      type(c_ptr), value :: solver
      type(contact_report), intent(inout) :: report
    end function

    type(c_ptr) function contact_solver_history(solver, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out) :: count
    end function

    integer(c_int) function contact_solver_get_displacements(solver, displacements) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: displacements(*)
    end function

    integer(c_int) function contact_solver_get_reactions(solver, reactions) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: reactions(*)
    end function

    integer(c_int) function contact_solver_get_forces(solver, forces) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: forces(*)
    end function

    integer(c_int) function contact_solver_get_gaps(solver, gaps) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: gaps(*)
    end function

    integer(c_int) function contact_solver_get_states(solver, states) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out) :: states(*)
    end function
  end interface

  interface ! element.h
    type(c_ptr) function contact_cell_name(kind) bind(c)
      import
      integer(c_int), value :: kind
    end function

    integer(c_int32_t) function contact_cell_nodes(kind) bind(c)
      import
      integer(c_int), value :: kind
    end function

    integer(c_int32_t) function contact_cell_dimension(kind) bind(c)
      import
      integer(c_int), value :: kind
    end function
  end interface

  interface ! surface.h
    !> `coordinates` is c_loc of the array, which is borrowed, and so must not be a temporary copy.
    integer(c_int) function contact_surface_create(context, hypothesis, nodes, coordinates, surface) bind(c)
      import
      type(c_ptr), value :: context, coordinates
      integer(c_int), value :: hypothesis
      integer(c_int32_t), value :: nodes
      type(c_ptr), intent(out) :: surface
    end function

    subroutine contact_surface_destroy(surface) bind(c)
      import
      type(c_ptr), value :: surface
    end subroutine

    !> `inside` is c_loc of an array, or c_null_ptr.
    integer(c_int) function contact_surface_add_facets(surface, kind, count, nodes, base, inside) bind(c)
      import
      type(c_ptr), value :: surface, inside
      integer(c_int), value :: kind
      integer(c_int32_t), value :: count, base
      integer(c_int32_t), intent(in) :: nodes(*)
    end function

    integer(c_int) function contact_pairing_create(surface, against, reach, pairing) bind(c)
      import
      type(c_ptr), value :: surface, against
      real(c_double), value :: reach
      type(c_ptr), intent(out) :: pairing
    end function

    integer(c_int) function contact_pairing_create_with(surface, request, pairing) bind(c)
      import
      type(c_ptr), value :: surface
      type(contact_pairing_request), intent(in) :: request
      type(c_ptr), intent(out) :: pairing
    end function

    integer(c_int) function contact_pairing_create_rigid(surface, obstacle, pairing) bind(c)
      import
      type(c_ptr), value :: surface
      type(contact_obstacle), intent(in) :: obstacle
      type(c_ptr), intent(out) :: pairing
    end function

    subroutine contact_pairing_destroy(pairing) bind(c)
      import
      type(c_ptr), value :: pairing
    end subroutine

    integer(c_int32_t) function contact_pairing_points(pairing) bind(c)
      import
      type(c_ptr), value :: pairing
    end function

    integer(c_int) function contact_pairing_get_constraints(pairing, view) bind(c)
      import
      type(c_ptr), value :: pairing
      type(contact_matrix), intent(inout) :: view
    end function

    type(c_ptr) function contact_pairing_gaps(pairing) bind(c)
      import
      type(c_ptr), value :: pairing
    end function

    type(c_ptr) function contact_pairing_areas(pairing) bind(c)
      import
      type(c_ptr), value :: pairing
    end function

    type(c_ptr) function contact_pairing_point_nodes(pairing) bind(c)
      import
      type(c_ptr), value :: pairing
    end function

    type(c_ptr) function contact_pairing_frames(pairing) bind(c)
      import
      type(c_ptr), value :: pairing
    end function
  end interface

  interface ! mpi.h
    !> From libcontact-mpi.
    integer(c_int) function contact_mpi_join_fortran(context, communicator) bind(c)
      import
      type(c_ptr), value :: context
      integer(c_int32_t), value :: communicator
    end function
  end interface

contains

  !> A copy of a string of the library's.
  function contact_text(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length

    call c_f_pointer(pointer, letters, [huge(length)])
    length = 0
    do while (letters(length + 1) /= c_null_char)
      length = length + 1
    end do
    allocate (character(length) :: text)
    text = transfer(letters(:length), text)
  end function
end module
