#include "gui/views/inspector.hpp"

#include "reports/summary.hpp"

namespace lcdsim {
namespace {

/// A consequence comes without its advice, which would mislead.
void draw_finding(const Finding& finding, bool has_advice, Document& document, WaveformView& waveform) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  ImGui::BeginGroup();
  show_text(fmt::format("{}  {}", to_string(finding.severity), to_string(finding.rule)),
            colours::of(finding.severity));
  const std::string when = fmt::format("at {}{}", brief(finding.first),
                                       finding.count > 1 ? fmt::format(", {} times", finding.count) : "");
  if (ImGui::GetItemRectSize().x + ImGui::CalcTextSize(when.c_str()).x + em() <
      ImGui::GetContentRegionAvail().x)
    ImGui::SameLine();
  show_text(when, colours::faint);
  show_wrapped(finding.explanation.problem);
  if (!finding.instruction.empty()) {
    show_wrapped(
        fmt::format("{}: {}", finding.chip_names(document.module().spec().vocabulary), finding.instruction),
        colours::faint);
  }
  if (!finding.origin.empty()) show_wrapped(finding.origin, colours::faint);
  if (has_advice) show_wrapped(finding.explanation.fix, colours::good);
  ImGui::EndGroup();
  const ImVec2 far_corner{corner.x + ImGui::GetContentRegionAvail().x, ImGui::GetItemRectMax().y};
  if (ImGui::IsWindowHovered() && ImGui::IsMouseHoveringRect(corner, far_corner)) {
    ImGui::GetWindowDrawList()->AddRectFilled(corner, far_corner, colours::faded(colours::text, 14));
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left)) {
      document.go_to(finding.first);
      waveform.show(mark_of(finding));
    }
  }
  ImGui::Separator();
}

void draw_findings(Document& document, WaveformView& waveform) {
  const Report& report = document.report();
  const auto draw_group = [&](const char* heading, const std::vector<std::size_t>& indexes, bool has_advice) {
    if (report.cause && !indexes.empty()) show_text(heading, colours::accent);
    for (const std::size_t index : indexes)
      draw_finding(report.findings[index], has_advice, document, waveform);
  };
  if (report.findings.empty())
    show_text(document.is_loading() ? "No findings so far." : "No findings.", colours::good);
  if (const std::optional<Finding> cause = document.cause(); cause && report.cause) {
    show_text("The likely cause", colours::accent);
    draw_finding(*cause, true, document, waveform);
    ImGui::Indent(em());
    draw_group("It may also explain", report.cause->consequences, false);
    ImGui::Unindent(em());
  }
  draw_group("Other findings", other_findings(report), true);
  if (!report.suggestions.empty()) show_text("Suggestions", colours::accent);
  for (const std::string& suggestion : report.suggestions) show_wrapped(suggestion);
}

void draw_margins(const Module& module) {
  constexpr std::array verdict_colours{colours::faint, colours::good, colours::warning, colours::error};
  if (!ImGui::BeginTable("margins", 4, ImGuiTableFlags_RowBg | ImGuiTableFlags_SizingStretchProp)) return;
  for (const char* heading : {"Limit", "Required", "Worst", "Margin"}) ImGui::TableSetupColumn(heading);
  ImGui::TableHeadersRow();
  for (const TimingRow& row : module.timing()) {
    const std::vector<std::string> cells = timing_cells(row);
    const ImU32 colour = verdict_colours.at(static_cast<std::size_t>(row.verdict()));
    show_cell(row.limit.symbol, colour);
    if (ImGui::IsItemHovered())
      ImGui::SetTooltip("%s", fmt::format("{} [{}]\n{}\n{} checked: {}", cells[0], cells[1], row.limit.edges,
                                          cells[5], cells[6])
                                  .c_str());
    show_cell(cells[2]);
    show_cell(cells[3]);
    show_cell(row.verdict() == Verdict::undecidable ? "undecidable" : cells[4], colour);
  }
  ImGui::EndTable();
  show_wrapped("Over the whole trace. Point at a symbol for its edges and its verdict.", colours::faint);
}

void draw_pins(const Document& document) {
  const SourceInfo& info = document.info();
  const Module& module = document.module();
  show_wrapped(fmt::format("{} on the {}, from {}; {}", info.format, module.spec().id,
                           to_string(module.start()), module.bus_name()));
  if (info.sample_period != SamplePeriod{})
    show_text("Sampled at " + to_string(sample_rate(info.sample_period)));
  for (const std::string& remark : document.remarks()) show_wrapped(remark, colours::warning);
  if (!ImGui::BeginTable("pins", 3, ImGuiTableFlags_RowBg | ImGuiTableFlags_SizingFixedFit)) return;
  for (const PinSpec& spec : module.spec().pinout.pins) {
    show_cell(spec.name);
    show_cell(std::string(1, to_char(module.pins()[spec.pin])), colours::good);
    const auto connection = std::ranges::find(document.setup().connections, spec.pin, &Connection::pin);
    constexpr std::array kinds{"", "tied ", "assumed "};
    show_cell(connection == document.setup().connections.end()
                  ? ""
                  : kinds.at(static_cast<std::size_t>(connection->kind)) + connection->text,
              colours::faint);
  }
  ImGui::EndTable();
}

}  // namespace

Action Inspector::draw(Document& document, WaveformView& waveform) {
  Action action = Action::none;
  const bool is_narrow = ImGui::GetContentRegionAvail().x < 26 * em();
  if (!ImGui::BeginTabBar("inspector", is_narrow ? ImGuiTabBarFlags_FittingPolicyScroll |
                                                       ImGuiTabBarFlags_TabListPopupButton |
                                                       ImGuiTabBarFlags_NoTabListScrollingButtons
                                                 : 0))
    return action;
  const auto page = [this](Tab tab, const std::string& label, const auto& draw_page) {
    if (!ImGui::BeginTabItem(label.c_str(), nullptr, wanted_ == tab ? ImGuiTabItemFlags_SetSelected : 0))
      return;
    ImGui::BeginChild("page");
    draw_page();
    ImGui::EndChild();
    ImGui::EndTabItem();
  };
  page(Tab::findings, fmt::format("Findings ({})###findings", document.findings().size()),
       [&] { draw_findings(document, waveform); });
  page(Tab::instructions, "Instructions", [&] { action = instructions_.draw(document, waveform); });
  page(Tab::margins, "Margins", [&] { draw_margins(document.timeline().head()); });
  page(Tab::chips, "Chips", [&] { chips_.draw(document.module()); });
  page(Tab::pins, "Pins", [&] {
    if (document.link() == nullptr && !document.info().is_script && !document.info().is_stream &&
        ImGui::Button("Change the module or its wiring"))
      action = Action::open;
    draw_pins(document);
  });
  ImGui::EndTabBar();
  wanted_.reset();
  return action;
}

}  // namespace lcdsim
