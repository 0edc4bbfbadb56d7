#include "reports/checker.hpp"

#include "reports/artifacts.hpp"
#include "reports/dots_file.hpp"
#include "sim/text.hpp"

namespace lcdsim {

Checker::Checker(const Job& job, const OutputGuard& guard) : job_(job), guard_(guard) {
  if (job.expect.empty() && (job.update || job.region))
    refuse("--{} needs --expect", job.update ? "update" : "region");
  for (const std::string& path : job.update ? std::vector<std::string>{} : job.expect)
    references_.push_back(Reference::load(path));
}

void Checker::check_picture_sizes(const ModuleSpec& spec) const {
  if (!job_.png.empty() || !job_.frames.empty()) check_picture_size(spec.glass, job_.scale);
}

ExpectationResult Checker::compare(std::size_t index, const Module& module) const {
  const std::string& path = job_.expect[index];
  ExpectationResult result{.name = printable(path), .updated = job_.update};
  if (job_.update) {
    guard_.write({path, reference_kind(path, &module)},
                 at_place(result.name, [&] { return encode_reference(module, path, job_.region); }));
    return result;
  }
  result.comparison = at_place(result.name, [&] { return references_[index].compare(module, job_.region); });
  const Artifacts artifacts{job_.artifacts,
                            fmt::format("{}-expect-{}", path_for(job_.input, "{}"), index + 1), guard_};
  artifacts.remove_earlier();
  if (!result.comparison.matches) artifacts.write(module, result.comparison);
  const std::optional<Image>& picture = result.comparison.picture;
  const Output difference = difference_output(job_, index);
  if (!picture || difference.path.empty()) return result;
  try {
    guard_.write(difference, encode_png(*picture));
    result.picture_path = printable(difference.path);
  } catch (const InputError& error) {
    // References often live in a read-only checkout, and the mismatch matters more than its picture.
    if (!job_.diff.empty()) throw;
    result.comparison.drawing += fmt::format("{}; choose a place with --diff\n", error.what());
  }
  return result;
}

void Checker::check(Report& report) const {
  const Module& module = report.module.value();
  report.policy = job_.policy;
  for (std::size_t index = 0; index < job_.expect.size() && (report.cut_short.empty() || !job_.update);
       ++index)
    report.expectations.push_back(compare(index, module));
  const auto mismatch = std::ranges::find(report.findings, Rule::read_mismatch, &Finding::rule);
  if (report.source.is_script && mismatch != report.findings.end() &&
      !job_.policy.waives(Rule::read_mismatch)) {
    report.expectations.push_back(
        {"the script's reads", {false, fmt::format("{} did not give the expected value", mismatch->count)}});
  }
  if (!job_.dots.empty())
    guard_.write({job_.dots, FileKind::dots(job_.dots)}, encode_dots(module.dots(), job_.dots));
  if (!job_.png.empty()) {
    guard_.write({job_.png, FileKind::png()},
                 encode_png(Renderer(module.spec().glass, job_.scale)
                                .render(module, report.glass ? *report.glass : Glass(module))));
  }
}

}  // namespace lcdsim
