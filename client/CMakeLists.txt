readonce_library(client
  SOURCES client.cc
  USES readonce::stubs absl::cord absl::statusor absl::strings)
add_subdirectory(cli)
