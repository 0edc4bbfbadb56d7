// The dialect is that of Python's configparser, in which indented lines continue a value.

#include "hosts/avr/sketch/project_config.hpp"

#include <fnmatch.h>

#include <algorithm>
#include <set>

#include "hosts/avr/sketch/sketch.hpp"
#include "sim/error.hpp"
#include "sim/text.hpp"
#include "traces/io/input.hpp"

namespace lcdsim::avr {
namespace {

constexpr std::string_view environment_prefix = "env:";

std::string_view without_comment(std::string_view line) {
  for (std::size_t at = 0; at < line.size(); ++at) {
    if ((line[at] == ';' || line[at] == '#') && (at == 0 || line[at - 1] == ' ' || line[at - 1] == '\t'))
      return trim(line.substr(0, at));
  }
  return trim(line);
}

}  // namespace

std::vector<std::string> ProjectConfig::Value::list() const {
  std::vector<std::string> items;
  for (const std::string_view item : split(text, text.find('\n') != std::string::npos ? '\n' : ',')) {
    if (!item.empty()) items.emplace_back(item);
  }
  return items;
}

ProjectConfig::ProjectConfig(const std::filesystem::path& file) : folder_(folder_of(file)) {
  read(file);
  for (const std::string& pattern : get("platformio", "extra_configs").list()) {
    const std::filesystem::path wanted = folder_ / pattern;
    for (const std::filesystem::path& extra : entries_of(wanted.parent_path())) {
      if (fnmatch(wanted.filename().c_str(), extra.filename().c_str(), 0) == 0) read(extra);
    }
  }
}

void ProjectConfig::read(const std::filesystem::path& file) {
  files_.push_back(file);
  const std::string text = Input::open(file).read_all();
  std::map<std::string, Value>* section = nullptr;
  Value* value = nullptr;
  std::size_t key_indent = 0;
  int number = 0;
  for (const std::string_view whole : lines_of(text)) {
    const std::string place = fmt::format("{}:{}", printable(file.string()), ++number);
    const std::string_view line = without_comment(whole);
    if (line.empty()) continue;
    const std::size_t indent = whole.find_first_not_of(" \t");
    if (value != nullptr && indent > key_indent) {
      value->text += fmt::format("\n{}", line);
    } else if (line.starts_with('[') && line.find(']') != std::string_view::npos) {
      const std::string name(line.substr(1, line.rfind(']') - 1));
      if (name.starts_with(environment_prefix) && !sections_.contains(name))
        environments_.push_back(name.substr(environment_prefix.size()));
      section = &sections_[name];
      value = nullptr;
    } else {
      const std::size_t sign = line.find_first_of("=:");
      if (section == nullptr || sign == std::string_view::npos)
        refuse("{}: {} is neither a [section] nor a 'name = value' in one", place, quote(line));
      value = &(*section)[lower_case(trim(line.substr(0, sign)))];
      *value = {std::string(trim(line.substr(sign + 1))), place};
      key_indent = indent;
    }
  }
}

// Of the sections that one extends, the last has the first say.
const ProjectConfig::Value* ProjectConfig::find(const std::string& section, const std::string& key) const {
  std::vector<std::string> waiting{section};
  if (section.starts_with(environment_prefix)) waiting.insert(waiting.begin(), "env");
  std::set<std::string> seen;
  while (!waiting.empty()) {
    const auto found = sections_.find(waiting.back());
    waiting.pop_back();
    if (found == sections_.end() || !seen.insert(found->first).second) continue;
    const auto& values = found->second;
    if (values.contains(key)) return &values.at(key);
    if (!values.contains("extends")) continue;
    for (const std::string& base : values.at("extends").list()) {
      if (!sections_.contains(base))
        refuse("{}: there is no section {} to extend", values.at("extends").place, quote(base));
      waiting.push_back(base);
    }
  }
  return nullptr;
}

std::string ProjectConfig::expand(const Value& value, const std::string& section, int& budget) const {
  const std::string environment = section.substr(section.find(':') + 1);
  std::string text;
  std::string_view rest = value.text;
  for (std::size_t open = 0; (open = rest.find("${")) != std::string_view::npos;) {
    const std::size_t close = rest.find('}', open);
    if (close == std::string_view::npos) break;
    const std::string name(rest.substr(open + 2, close - open - 2));
    if (--budget < 0) refuse("{}: {} is defined in terms of itself", value.place, quote(name));
    text += rest.substr(0, open);
    rest.remove_prefix(close + 1);
    const std::string owner = name.substr(0, name.find('.'));
    const std::string key = name.substr(name.find('.') + 1);
    if (name == "PROJECT_DIR") {
      text += folder_.string();
    } else if (name == "PIOENV" || name == "this.__env__") {
      text += environment;
    } else if (owner == "sysenv") {
      if (const char* variable = std::getenv(key.c_str())) text += variable;
    } else if (const Value* other = find(owner == "this" ? section : owner, lower_case(key))) {
      text += expand(*other, section, budget);
    } else if (owner == "platformio" && (key == "src_dir" || key == "include_dir" || key == "lib_dir")) {
      text += (folder_ / key.substr(0, key.find('_'))).string();
    } else if (owner != "env" && !owner.starts_with(environment_prefix)) {
      refuse("{}: lcdsim knows no value for {}", value.place, quote("${" + name + "}"));
    }
  }
  return text.append(rest);
}

ProjectConfig::Value ProjectConfig::get(const std::string& section, const std::string& key) const {
  const Value* value = find(section, key);
  if (value == nullptr) return {"", printable(files_.front().string())};
  int budget = 200;
  return {expand(*value, section, budget), value->place};
}

}  // namespace lcdsim::avr
