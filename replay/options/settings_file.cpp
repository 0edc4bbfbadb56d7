#include "replay/options/settings_file.hpp"

#include <algorithm>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "sim/error.hpp"
#include "sim/text.hpp"

namespace lcdsim {
namespace {

using Json = nlohmann::ordered_json;

class SettingsReader {
 public:
  SettingsReader(const std::string& folder, const std::vector<OptionSpec>& specs)
      : folder_(folder), specs_(specs) {}

  SettingsFile read(const Json& root, const std::string& name) const {
    if (!root.is_object() || !root.contains("version") || root["version"] != 1) {
      refuse("{}: a settings file is a JSON object with \"version\": 1", name);
    }
    SettingsFile file;
    for (const auto& item : root.items()) {
      if (item.key() != "version" && item.key() != "traces") add(file.common, item.key(), item.value(), name);
    }
    if (!root.contains("traces")) return file;
    if (!root["traces"].is_array()) refuse("{}: \"traces\" must be a list", name);
    for (const Json& trace : root["traces"]) {
      file.traces.push_back(read_trace(trace, fmt::format("{}: traces[{}]", name, file.traces.size())));
    }
    return file;
  }

 private:
  std::string beside_file(const std::string& path) const {
    return path == "-" || path.empty() ? path : (folder_ / path).string();
  }

  SettingsFile::TraceEntry read_trace(const Json& trace, const std::string& place) const {
    if (trace.is_string()) return {beside_file(trace.get<std::string>())};
    if (!trace.is_object() || !trace.contains("trace") || !trace["trace"].is_string()) {
      refuse("{}: must be a path, or an object with a \"trace\" path", place);
    }
    SettingsFile::TraceEntry entry{beside_file(trace["trace"].get<std::string>())};
    for (const auto& item : trace.items()) {
      if (item.key() != "trace") add(entry.options, item.key(), item.value(), place);
    }
    return entry;
  }

  void add(OptionLayer& layer, const std::string& key, const Json& value, const std::string& parent) const {
    const std::string place = fmt::format("{}: \"{}\"", parent, printable(key));
    const auto spec = std::ranges::find(specs_, key, &OptionSpec::name);
    if (spec == specs_.end()) {
      if (is_option_of_any_command(key)) return;
      refuse("{} is not an option; the keys are the long options without their dashes", place);
    }
    const auto text_of = [&](const Json& scalar) {
      if (scalar.is_structured() || scalar.is_null()) refuse("{}: expected a string or a number", place);
      return scalar.is_string() ? scalar.get<std::string>() : scalar.dump();
    };
    const auto take = [&](const std::string& text) {
      layer.push_back(
          {*spec,
           spec->is_path() || (spec->kind == OptionKind::name_or_file && lower_case(text).ends_with(".json"))
               ? beside_file(text)
               : text,
           place});
    };
    if (spec->kind == OptionKind::flag) {
      if (!value.is_boolean()) refuse("{}: expected true or false", place);
      if (value.get<bool>()) take("");
    } else if (value.is_object() && spec->kind == OptionKind::list) {
      for (const auto& item : value.items()) take(fmt::format("{}={}", item.key(), text_of(item.value())));
    } else if (value.is_array() && (spec->kind == OptionKind::list || spec->kind == OptionKind::paths)) {
      for (const Json& element : value) take(text_of(element));
    } else {
      take(text_of(value));
    }
  }

  std::filesystem::path folder_;
  const std::vector<OptionSpec>& specs_;
};

}  // namespace

SettingsFile read_settings_file(Input input, const std::string& folder,
                                const std::vector<OptionSpec>& specs) {
  constexpr int deepest = 16;
  const auto limit_depth = [&](int depth, Json::parse_event_t /*event*/, Json& /*value*/) {
    if (depth > deepest) refuse("{}: nested deeper than the limit of {}", input.name(), deepest);
    return true;
  };
  try {
    return SettingsReader(folder, specs)
        .read(Json::parse(input.read_all(), limit_depth, true, true), input.name());
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    refuse("{}: {}", input.name(), printable(message.substr(message.find("] ") + 2, 300)));
  }
}

}  // namespace lcdsim
