readonce_library(client
  SOURCES client.cc spreader.cc
  USES readonce::stubs absl::cord absl::statusor absl::strings)
add_subdirectory(cli)
