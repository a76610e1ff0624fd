cmake_minimum_required(VERSION 3.20)
find_package(PebbleSDK REQUIRED HINTS $ENV{PEBBLE_SDK})
project({{base}} C)

file(GLOB_RECURSE SOURCES CONFIGURE_DEPENDS src/c/*.c)
file(GLOB_RECURSE HEADERS CONFIGURE_DEPENDS include/*.h)
pebble_package(SOURCES ${SOURCES} HEADERS ${HEADERS})
# The official SDK looks for headers only where it is told to.
target_include_directories(package INTERFACE include)

file(GLOB_RECURSE JS_SOURCES CONFIGURE_DEPENDS src/js/*.js src/js/*.json)
if(JS_SOURCES)
  pebble_js(SOURCES ${JS_SOURCES})
endif()
