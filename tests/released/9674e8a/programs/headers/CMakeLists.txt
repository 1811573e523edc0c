cmake_minimum_required(VERSION 3.22)
project(headers LANGUAGES CXX)

find_package(overwave REQUIRED)

add_executable(headers headers.cpp)
target_link_libraries(headers PRIVATE overwave::overwave)
