# Installation, the CMake and pkg-config files, and packages. Unless a folder is given as absolute,
# all paths in them are relative, so an installation can be moved.
include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/contact)
get_property(libraries GLOBAL PROPERTY CONTACT_LIBRARIES)
set(origin $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
if(IS_ABSOLUTE ${CMAKE_INSTALL_BINDIR} OR IS_ABSOLUTE ${CMAKE_INSTALL_LIBDIR})
  set(program_rpath ${CMAKE_INSTALL_FULL_LIBDIR})
else()
  file(RELATIVE_PATH bin_to_lib /${CMAKE_INSTALL_BINDIR} /${CMAKE_INSTALL_LIBDIR})
  set(program_rpath ${origin}/${bin_to_lib})
endif()

# One export for each library, with a list of the outside targets that it needs, so that a client
# who lacks those of a static library can still use the shared one.
set(needs "")
foreach(library IN LISTS libraries)
  target_include_directories(${library} INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${library} PROPERTIES INSTALL_RPATH ${origin})
  install(TARGETS ${library} EXPORT ${library})
  install(EXPORT ${library} NAMESPACE contact:: FILE ${library}-targets.cmake DESTINATION ${package_dir})
  get_target_property(links ${library} INTERFACE_LINK_LIBRARIES)
  string(REGEX REPLACE "(^|;)(contact[a-z-]*)" "\\1contact::\\2" links "${links}")
  string(REGEX MATCHALL "[A-Za-z0-9]+::[A-Za-z0-9_-]+" targets "${links}")
  string(APPEND needs "set(needs_${library} \"${targets}\")\n")
endforeach()

target_sources(contact-fortran INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/contact/contact.f90>)
install(TARGETS contact-fortran EXPORT contact-fortran)
install(EXPORT contact-fortran NAMESPACE contact:: FILE contact-fortran-targets.cmake DESTINATION ${package_dir})
install(DIRECTORY include/contact TYPE INCLUDE)
install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libcontact)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/libcontact FILES_MATCHING PATTERN *.md PATTERN *.png)

if(TARGET contact-program)
  set_target_properties(contact-program PROPERTIES INSTALL_RPATH ${program_rpath})
  install(TARGETS contact-program)
  install(FILES docs/contact.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(DIRECTORY examples/cases DESTINATION ${CMAKE_INSTALL_DATADIR}/libcontact)
endif()

configure_file(cmake/contactConfig.cmake.in contactConfig.cmake @ONLY)
write_basic_package_version_file(contactConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/contactConfig.cmake ${PROJECT_BINARY_DIR}/contactConfigVersion.cmake
  cmake/ContactFind.cmake cmake/FindSuiteSparse.cmake cmake/FindMETIS.cmake DESTINATION ${package_dir})

include(ContactPkgConfig)

set(CPACK_PACKAGE_NAME libcontact)
set(CPACK_PACKAGE_CONTACT "the libcontact authors")
set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME libcontact-${PROJECT_VERSION})
string(REGEX REPLACE "[][.+*?^$()|]" "\\\\\\0" top ${PROJECT_SOURCE_DIR})
set(CPACK_SOURCE_IGNORE_FILES "^${top}/build/" "^${top}/\\.git(/|$)" "^${top}/.*\\.out/")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
