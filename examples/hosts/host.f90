! A small finite-element code in Fortran that assembles the GRECO block itself, as triplets from 1,
! and hands its matrices to the library. It checks the first row of table 1 of Raous et al. (1988).
program host
  use, intrinsic :: iso_c_binding
  use libcontact
  implicit none

  integer, parameter :: dp = c_double, n = 32, nodes = (n + 1)**2, points = n + 1
  real(dp), parameter :: h = 40.0_dp / n, young = 130000, poisson = 0.2_dp

  type(c_ptr) :: context, system, options, solver
  type(contact_law) :: law
  type(contact_report) :: report
  real(dp) :: x(2, nodes), load(2, nodes), u(2, nodes), forces(2, points)
  integer(c_int32_t) :: states(points)
  integer :: i, k

  call check(contact_context_create(context))
  call create_system()

  law = contact_law(size=c_sizeof(law), kind=CONTACT_COULOMB, friction=1)
  call check(contact_system_set_law(system, 0, points, law))
  call check(contact_system_set_fixed(system, n + 1, [(2 * node(n, i) - 1, i=0, n)], 1, [(0.0_dp, i=0, n)]))
  x = reshape([((h * i, h * k, i=0, n), k=0, n)], shape(x))
  call check(contact_system_set_coordinates(system, x))
  load = 0
  do i = 0, n
    load(1, node(0, i)) = 100 * merge(h / 2, h, mod(i, n) == 0)
    load(2, node(i, n)) = -50 * merge(h / 2, h, mod(i, n) == 0)
  end do
  call check(contact_system_set_load(system, load))

  call check(contact_options_create(context, "newton"//c_null_char, options))
  call check(contact_options_set(options, "tolerance"//c_null_char, 1e-11_dp))
  call check(contact_solver_create(system, options, solver))
  report%size = c_sizeof(report)
  call check(contact_solver_solve(solver, report))
  call check(contact_solver_get_displacements(solver, u)) ! Fails unless it converged.
  call check(contact_solver_get_forces(solver, forces))
  call check(contact_solver_get_states(solver, states))
  print '(i0, " steps: ", i0, " nodes open, ", i0, " slip; the corner moves by ", es11.4)', &
    report%iterations, count(states == CONTACT_OPEN), count(states == CONTACT_SLIP), u(1, 1)

  call contact_solver_destroy(solver)
  call contact_options_destroy(options)
  call contact_system_destroy(system)
  call contact_context_destroy(context)
  if (count(states == CONTACT_OPEN) /= 3 .or. count(states == CONTACT_SLIP) /= 15) error stop "wrong zones"
  if (abs(sum(forces(1, :)) - 2000) > 1e-6_dp) error stop "wrong normal force"

contains

  subroutine check(status)
    integer(c_int), intent(in) :: status
    if (status == CONTACT_OK) return
    print '(a)', contact_text(contact_context_message(context))
    error stop
  end subroutine

  pure integer function node(across, up)
    integer, intent(in) :: across, up
    node = up * (n + 1) + across + 1
  end function

  ! A bilinear square in plane strain, by 2 x 2 Gauss points; its size cancels.
  function square_stiffness() result(k)
    real(dp), parameter :: sx(4) = [-1, 1, 1, -1], sy(4) = [-1, -1, 1, 1]
    real(dp), parameter :: shear = young / (2 + 2 * poisson), lame = 2 * shear * poisson / (1 - 2 * poisson)
    real(dp) :: k(8, 8), b(3, 8), d(3, 3)
    integer :: q

    d = reshape([lame + 2 * shear, lame, 0.0_dp, lame, lame + 2 * shear, 0.0_dp, 0.0_dp, 0.0_dp, shear], [3, 3])
    k = 0
    b = 0
    do q = 1, 4
      b(1, 1::2) = sx * (1 + sy * sy(q) / sqrt(3.0_dp)) / 4
      b(2, 2::2) = sy * (1 + sx * sx(q) / sqrt(3.0_dp)) / 4
      b(3, 1::2) = b(2, 2::2)
      b(3, 2::2) = b(1, 1::2)
      k = k + matmul(transpose(b), matmul(d, b))
    end do
  end function

  ! The bottom nodes come first. Each has a column of H that reads u_y, then one that reads u_x.
  subroutine create_system()
    integer(c_int32_t), allocatable, target :: rows(:, :, :), columns(:, :, :), gap_rows(:)
    integer(c_int64_t), allocatable, target :: start(:)
    real(dp), allocatable, target :: values(:, :, :), ones(:)
    type(contact_matrix) :: stiffness, constraints
    integer :: cell, corner(4), unknown(8), j

    allocate (rows(8, 8, n * n), columns(8, 8, n * n))
    allocate (values, source=spread(square_stiffness(), 3, n * n))
    do cell = 1, n * n
      corner = node(mod(cell - 1, n), (cell - 1) / n) + [0, 1, n + 2, n + 1]
      unknown = [(2 * corner(j) - 1, 2 * corner(j), j=1, 4)]
      rows(:, :, cell) = spread(unknown, 2, 8)
      columns(:, :, cell) = spread(unknown, 1, 8)
    end do
    stiffness = contact_matrix(size=c_sizeof(stiffness), format=CONTACT_TRIPLETS, rows=2 * nodes, &
                               columns=2 * nodes, entries=size(values), row_index=c_loc(rows), &
                               column_index=c_loc(columns), values=c_loc(values))

    allocate (start, source=[(int(j, c_int64_t), j=1, 2 * points + 1)])
    allocate (gap_rows, source=[(2 * j, 2 * j - 1, j=1, points)])
    allocate (ones(2 * points), source=1.0_dp)
    constraints = contact_matrix(size=c_sizeof(constraints), format=CONTACT_CSC, rows=2 * nodes, &
                                 columns=2 * points, start=c_loc(start), row_index=c_loc(gap_rows), &
                                 values=c_loc(ones))
    call check(contact_system_create(context, 2, stiffness, constraints, system))
  end subroutine
end program
