cmake_minimum_required(VERSION 3.22)
project(zoetrope VERSION 0.1.0 DESCRIPTION "A video codec and an instrument for video-coding experiments" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

option(ZOE_TESTS "Build the tests" ON)
option(ZOE_WERROR "Treat warnings as errors" OFF)
include(cmake/BuildSpeed.cmake)
include(cmake/Targets.cmake)

find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)

add_subdirectory(common)
add_subdirectory(media)
add_subdirectory(lab)
add_subdirectory(cli)

if(ZOE_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(benchmarks)
endif()
