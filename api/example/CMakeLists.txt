cmake_minimum_required(VERSION 3.20)
project(fin_pitches LANGUAGES CXX)

find_package(finflow 0.1 REQUIRED)
add_executable(fin_pitches main.cpp)
target_link_libraries(fin_pitches PRIVATE finflow::finflow)
