#include "panels/description/field.hpp"

#include <nlohmann/json.hpp>

#include "sim/text.hpp"

namespace lcdsim {

using Json = nlohmann::ordered_json;

void Field::parse(std::string_view text, const std::function<void(const Field&)>& read) {
  constexpr int deepest = 8;
  std::vector<std::vector<std::string>> open_objects;
  const auto check = [&](int depth, Json::parse_event_t event, Json& value) {
    if (depth > deepest) refuse("nested deeper than the limit of {}", deepest);
    if (event == Json::parse_event_t::object_start) open_objects.emplace_back();
    if (event == Json::parse_event_t::object_end) open_objects.pop_back();
    if (event != Json::parse_event_t::key) return true;
    const auto& key = value.get_ref<const std::string&>();
    if (std::ranges::count(open_objects.back(), key) > 0) refuse("the key {} stands twice", quote(key));
    open_objects.back().push_back(key);
    return true;
  };
  Json root;
  try {
    root = Json::parse(text, check, true, true);
  } catch (const Json::exception& error) {
    const std::string_view message = error.what();
    refuse("{}", printable(message.substr(message.find("] ") + 2, 300)));
  }
  read(Field(root, ""));
}

std::vector<std::pair<std::string, Field>> Field::members() const {
  if (!value_->is_object()) fail("expected an object in braces");
  std::vector<std::pair<std::string, Field>> all;
  for (const auto& item : value_->items())
    all.emplace_back(item.key(),
                     Field(item.value(), path_ + (path_.empty() ? "" : ".") + printable(item.key())));
  return all;
}

void Field::allow_only(std::initializer_list<std::string_view> keys) const {
  for (const auto& [key, field] : members()) {
    if (std::ranges::count(keys, key) == 0)
      field.fail("there is no such key; here they are {}", join_list({keys.begin(), keys.end()}, "and"));
  }
}

std::optional<Field> Field::find(const std::string& key) const {
  if (!value_->is_object()) fail("expected an object in braces");
  const auto found = value_->find(key);
  if (found == value_->end()) return std::nullopt;
  return Field(*found, path_ + (path_.empty() ? "" : ".") + key);
}

Field Field::operator[](const std::string& key) const {
  if (auto found = find(key)) return *found;
  fail("the key \"{}\" is missing", key);
}

bool Field::is_list() const { return value_->is_array(); }

std::vector<Field> Field::list(std::size_t least, std::size_t most) const {
  if (!is_list() || value_->size() < least || value_->size() > most)
    fail("expected a list of {} entries",
         least == most ? std::to_string(most) : fmt::format("{} to {}", least, most));
  std::vector<Field> all;
  for (const Json& element : *value_) all.push_back({element, fmt::format("{}[{}]", path_, all.size())});
  return all;
}

std::string Field::text() const {
  constexpr std::size_t longest = 200;
  if (value_->is_structured() || value_->is_null()) fail("expected a string or a number");
  std::string words = value_->is_string() ? value_->get<std::string>() : value_->dump();
  if (words.size() > longest) fail("longer than the limit of {} bytes", longest);
  if (printable(words) != words) fail("{} holds a control character", quote(words));
  return words;
}

bool Field::flag() const {
  if (!value_->is_boolean()) fail("expected true or false");
  return value_->get<bool>();
}

double Field::number(double least, double most) const {
  if (!value_->is_number()) fail("expected a number");
  const auto value = value_->get<double>();
  if (value < least || value > most) fail("{:g} is outside the range {:g} to {:g}", value, least, most);
  return value;
}

int Field::whole(int least, int most) const {
  if (value_->is_string() && least == 0)
    return static_cast<int>(
        at_place(path_, [&] { return parse_unsigned(value_->get<std::string>(), most); }));
  const double value = number(least, most);
  if (value != static_cast<int>(value)) fail("{:g} is not a whole number", value);
  return static_cast<int>(value);
}

int Field::whole_or(const std::string& key, int least, int most, int usual) const {
  const auto found = find(key);
  return found ? found->whole(least, most) : usual;
}

}  // namespace lcdsim
