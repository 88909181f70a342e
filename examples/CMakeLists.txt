# A project of its own, to be built against an installed libzoe.
cmake_minimum_required(VERSION 3.16)
project(zoe_examples C CXX)

find_package(zoe REQUIRED)

add_executable(encode encode.c)
target_link_libraries(encode PRIVATE zoe::zoe)

add_executable(decode decode.cpp)
target_compile_features(decode PRIVATE cxx_std_17)
target_link_libraries(decode PRIVATE zoe::zoe)
