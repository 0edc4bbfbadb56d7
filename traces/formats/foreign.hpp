// Formats that lcdsim does not read, each with the way to a file that it does.

#pragma once

#include <string_view>

#include "traces/io/zip_archive.hpp"

namespace lcdsim {

/// Throws InputError if `head`, the start of the file `name`, shows such a format.
void refuse_foreign_file(std::string_view name, std::string_view head);
/// The same for a ZIP archive that is no sigrok session.
void refuse_foreign_archive(const ZipArchive& archive);

}  // namespace lcdsim
