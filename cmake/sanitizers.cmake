option(FINFLOW_SANITIZE "Stop at memory errors and undefined behaviour; several times slower" OFF)

if(FINFLOW_SANITIZE)
  set(sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  # With the sanitizers' code in between, GCC warns of uninitialised values that are not.
  add_compile_options(${sanitizers} -g1 -fno-omit-frame-pointer -Wno-maybe-uninitialized)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(${sanitizers})
  # Assertions are on, and only the stencil kernels are optimised, which shortens the build.
  set(CMAKE_CXX_FLAGS_RELEASE "-O0")
endif()
