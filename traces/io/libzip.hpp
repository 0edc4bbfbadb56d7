#pragma once

#include <dlfcn.h>
#include <zip.h>

#include "sim/error.hpp"

namespace lcdsim {

/// libzip, loaded when a ZIP is first opened. Linked the usual way, it and the OpenSSL behind it would make
/// up a third of the time of every short replay.
class Libzip {
  void* library_ = load();

  static void* load() {
    for (const char* name : {"libzip.so.5", "libzip.so.4"}) {
      if (void* library = dlopen(name, RTLD_LAZY)) return library;
    }
    refuse("reading a sigrok session needs libzip, which is not installed");
  }
  template <class Function>
  Function* find(const char* name) const {
    void* address = dlsym(library_, name);
    if (address == nullptr) refuse("the installed libzip lacks {}", name);
    return reinterpret_cast<Function*>(address);
  }

 public:
  static const Libzip& get() {
    static const Libzip instance;
    return instance;
  }

// NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is the name being declared
#define LCDSIM_LIBZIP_FUNCTION(name) decltype(&zip_##name) name = find<decltype(zip_##name)>("zip_" #name)
  LCDSIM_LIBZIP_FUNCTION(discard);
  LCDSIM_LIBZIP_FUNCTION(error_fini);
  LCDSIM_LIBZIP_FUNCTION(error_init);
  LCDSIM_LIBZIP_FUNCTION(error_strerror);
  LCDSIM_LIBZIP_FUNCTION(fclose);
  LCDSIM_LIBZIP_FUNCTION(file_strerror);
  LCDSIM_LIBZIP_FUNCTION(fopen_index);
  LCDSIM_LIBZIP_FUNCTION(fread);
  LCDSIM_LIBZIP_FUNCTION(open_from_source);
  LCDSIM_LIBZIP_FUNCTION(source_filep_create);
  LCDSIM_LIBZIP_FUNCTION(source_free);
  LCDSIM_LIBZIP_FUNCTION(stat);
  LCDSIM_LIBZIP_FUNCTION(stat_index);
  LCDSIM_LIBZIP_FUNCTION(strerror);
#undef LCDSIM_LIBZIP_FUNCTION
};

}  // namespace lcdsim
