#include "reports/artifacts.hpp"

#include "reports/dots_file.hpp"

namespace lcdsim {
namespace {

Output artifact(const Artifacts& artifacts, std::string_view role) {
  return {fmt::format("{}/{}.{}.png", artifacts.folder, artifacts.stem, role), FileKind::png()};
}

}  // namespace

void Artifacts::write(const Module& module, const Comparison& comparison) const {
  if (folder.empty()) return;
  guard.write(artifact(*this, "actual"), encode_dots(module.dots(), ".png"));
  if (comparison.expected)
    guard.write(artifact(*this, "expected"), encode_dots(*comparison.expected, ".png"));
  if (comparison.picture) guard.write(artifact(*this, "diff"), encode_png(*comparison.picture));
}

void Artifacts::remove_earlier() const {
  if (folder.empty()) return;
  for (const char* role : {"actual", "expected", "diff"}) guard.remove_earlier(artifact(*this, role));
}

}  // namespace lcdsim
