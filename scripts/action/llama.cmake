# Shortens llama-cpp-python's build. Name this file in CMAKE_PROJECT_INCLUDE.

# Comity never loads these libraries. The package forces LLAMA_BUILD_COMMON on in CMake's cache, so
# -D cannot turn it off. A plain variable hides the cached one.
set(LLAMA_BUILD_COMMON OFF)
set(LLAVA_BUILD OFF)

# The library `llama` only loads models and lays out their work. The arithmetic is in ggml, which
# stays fully optimised.
if(NOT MSVC)
  add_compile_options("$<$<STREQUAL:$<TARGET_PROPERTY:NAME>,llama>:-O1>")
endif()
