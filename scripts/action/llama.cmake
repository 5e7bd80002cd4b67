# Leaves out of llama-cpp-python's build the libraries that Comity never loads.
# The package forces LLAMA_BUILD_COMMON on in CMake's cache, so -D cannot turn it off. A plain
# variable hides the cached one. Name this file in CMAKE_PROJECT_INCLUDE.
set(LLAMA_BUILD_COMMON OFF)
set(LLAVA_BUILD OFF)
