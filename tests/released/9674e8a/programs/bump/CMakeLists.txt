cmake_minimum_required(VERSION 3.22)
project(bump LANGUAGES CXX)

find_package(overwave REQUIRED)

add_executable(bump bump.cpp)
target_link_libraries(bump PRIVATE overwave::overwave)
