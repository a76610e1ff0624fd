cmake_minimum_required(VERSION 3.20)
find_package(PebbleSDK REQUIRED HINTS $ENV{PEBBLE_SDK})
project({{name}} C)

file(GLOB_RECURSE APP_SOURCES CONFIGURE_DEPENDS src/c/*.c)
pebble_app(SOURCES ${APP_SOURCES})

file(GLOB_RECURSE WORKER_SOURCES CONFIGURE_DEPENDS worker_src/c/*.c)
if(WORKER_SOURCES)
  pebble_worker(SOURCES ${WORKER_SOURCES})
endif()

file(GLOB_RECURSE JS_SOURCES CONFIGURE_DEPENDS src/pkjs/*.js src/pkjs/*.json src/pkjs/*.ts)
if(JS_SOURCES)
  pebble_js(SOURCES ${JS_SOURCES})
endif()
