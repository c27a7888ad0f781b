# Every file counts, so that a new model or method needs no line here.
file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
# g++ 16 suspects a pointer in Protobuf's RepeatedField that is only read once it is set.
add_compile_options($<$<AND:$<CXX_COMPILER_ID:GNU>,$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,16>>:-Wno-maybe-uninitialized>)
readonce_library(catalog
  SOURCES ${sources}
  USES readonce::models readonce::messages absl::cord PkgConfig::utf8proc)
