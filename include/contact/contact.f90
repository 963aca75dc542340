!> The algebraic API of libcontact for Fortran 2008: context.h, options.h, system.h and solver.h,
!> which hold the contracts. Compile this file with your own compiler, and link with -lcontact.
!>
!> Handles are of type(c_ptr). Strings that are passed end in c_null_char. Matrices and fixed
!> unknowns count from 1 by their `base`; the points of contact_system_set_law count from 0.
module contact
  use, intrinsic :: iso_c_binding
  implicit none
  public

  enum, bind(c)
    enumerator :: CONTACT_OK = 0, CONTACT_ERROR_INPUT, CONTACT_ERROR_UNSUPPORTED, CONTACT_ERROR_STATE
    enumerator :: CONTACT_ERROR_MEMORY, CONTACT_ERROR_OUTPUT, CONTACT_ERROR_BACKEND, CONTACT_CANCELLED
    enumerator :: CONTACT_LOG_WARNING = 0, CONTACT_LOG_NOTE, CONTACT_LOG_DEBUG
    enumerator :: CONTACT_CSR = 0, CONTACT_CSC, CONTACT_TRIPLETS, CONTACT_DENSE
    enumerator :: CONTACT_WHOLE = 0, CONTACT_LOWER, CONTACT_UPPER
    enumerator :: CONTACT_FRICTIONLESS = 0, CONTACT_COULOMB, CONTACT_TRESCA, CONTACT_TIED
    enumerator :: CONTACT_NOT_CONVERGED = 0, CONTACT_CONVERGED, CONTACT_NO_EQUILIBRIUM
    enumerator :: CONTACT_OPEN = 0, CONTACT_SLIP, CONTACT_STICK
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

  abstract interface
    subroutine contact_destroyer(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end subroutine

    integer(c_int32_t) function contact_counter(handle) bind(c)
      import
      type(c_ptr), value :: handle
    end function

    integer(c_int) function contact_setter(system, values) bind(c)
      import
      type(c_ptr), value :: system
      real(c_double), intent(in) :: values(*)
    end function

    integer(c_int) function contact_getter(solver, values) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: values(*)
    end function
  end interface

  procedure(contact_destroyer), bind(c) :: contact_context_destroy, contact_options_destroy
  procedure(contact_destroyer), bind(c) :: contact_system_destroy, contact_solver_destroy
  procedure(contact_counter), bind(c) :: contact_system_dimension, contact_system_unknowns
  procedure(contact_counter), bind(c) :: contact_system_points
  procedure(contact_setter), bind(c) :: contact_system_set_areas, contact_system_set_load
  procedure(contact_setter), bind(c) :: contact_system_set_gaps, contact_system_set_coordinates
  procedure(contact_getter), bind(c) :: contact_solver_get_displacements, contact_solver_get_reactions
  procedure(contact_getter), bind(c) :: contact_solver_get_forces, contact_solver_get_gaps

  interface
    integer(c_int) function contact_context_create(context) bind(c)
      import
      type(c_ptr), intent(out) :: context
    end function

    !> Pass the result to contact_text.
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

    integer(c_int) function contact_options_create(context, solver, options) bind(c)
      import
      type(c_ptr), value :: context
      character(kind=c_char), intent(in) :: solver(*)
      type(c_ptr), intent(out) :: options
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

    integer(c_int) function contact_system_set_law(system, first, count, law) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: first, count
      type(contact_law), intent(in) :: law
    end function

    integer(c_int) function contact_system_set_fixed(system, count, unknowns, base, values) bind(c)
      import
      type(c_ptr), value :: system
      integer(c_int32_t), value :: count, base
      integer(c_int32_t), intent(in) :: unknowns(*)
      real(c_double), intent(in) :: values(*)
    end function

    !> c_null_ptr as `options` means the default solver.
    integer(c_int) function contact_solver_create(system, options, solver) bind(c)
      import
      type(c_ptr), value :: system, options
      type(c_ptr), intent(out) :: solver
    end function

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

    integer(c_int) function contact_solver_get_states(solver, states) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int32_t), intent(out) :: states(*)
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
