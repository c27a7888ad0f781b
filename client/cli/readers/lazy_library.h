// Loads a shared library, such as GDAL or igraph, only when a file needs it. It
// then costs other commands nothing, and need not be installed for them. Call
// its functions through RO_LAZY.
#ifndef READONCE_CLIENT_CLI_READERS_LAZY_LIBRARY_H_
#define READONCE_CLIENT_CLI_READERS_LAZY_LIBRARY_H_

#include <dlfcn.h>

#include <cstdio>
#include <cstdlib>

#include "client/cli/readers/input_file.h"

namespace readonce::cli {

class LazyLibrary {
 public:
  // `soname` is that of the release whose headers were compiled against.
  explicit LazyLibrary(const char* soname)
      : handle_(dlopen(soname, RTLD_LAZY | RTLD_LOCAL)),
        problem_(handle_ == nullptr ? dlerror() : "") {}

  // Returns an error, worded with `name` and `remedy`, if the library could not
  // be loaded.
  absl::Status Check(const char* name, const char* remedy) const {
    if (handle_ != nullptr) return absl::OkStatus();
    return BadFile("this needs ", name, " (", problem_, "); ", remedy);
  }

  void* Find(const char* symbol) const {
    if (void* const address = dlsym(handle_, symbol)) return address;
    std::fprintf(stderr, "readonce: %s\n", dlerror());
    std::_Exit(1);
  }

 private:
  void* const handle_;
  const std::string problem_;
};

}  // namespace readonce::cli

// The address of `symbol`, with the type that its header gives it.
#define RO_LAZY(library, symbol)                                        \
  ([] {                                                                 \
    static const auto kAddress =                                        \
        reinterpret_cast<decltype(&(symbol))>((library).Find(#symbol)); \
    return kAddress;                                                    \
  }())

#endif  // READONCE_CLIENT_CLI_READERS_LAZY_LIBRARY_H_
