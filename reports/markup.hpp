#pragma once

#include <string>
#include <string_view>

namespace lcdsim {

/// Any text as the content of an XML or HTML element, or of an attribute in double quotes.
std::string escaped(std::string_view text);

}  // namespace lcdsim
