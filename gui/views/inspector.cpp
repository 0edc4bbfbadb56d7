#include "gui/views/inspector.hpp"

#include "reports/summary.hpp"
#include "reports/text_report.hpp"

namespace lcdsim {
namespace {

constexpr ImGuiTableFlags table_flags = ImGuiTableFlags_RowBg | ImGuiTableFlags_SizingFixedFit;

void cell(std::string_view text, ImU32 colour = colours::text) {
  ImGui::TableNextColumn();
  show_text(text, colour);
}

void draw_findings(Document& document, WaveformView& waveform) {
  if (document.findings().empty())
    show_text(document.is_loading() ? "No findings so far." : "No findings.", colours::good);
  for (const Finding& finding : document.findings()) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::BeginGroup();
    show_text(fmt::format("{}  {}", to_string(finding.severity), to_string(finding.rule)),
              colours::of(finding.severity));
    ImGui::SameLine();
    show_text(fmt::format("at {}{}", to_string(finding.first),
                          finding.count > 1 ? fmt::format(", {} times", finding.count) : ""),
              colours::faint);
    show_wrapped(finding.explanation.problem);
    if (!finding.instruction.empty()) {
      show_wrapped(
          fmt::format("{}: {}", finding.chip_names(document.module().spec().vocabulary), finding.instruction),
          colours::faint);
    }
    if (!finding.origin.empty()) show_wrapped(finding.origin, colours::faint);
    show_wrapped(finding.explanation.fix, colours::good);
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
}

void draw_margins(const Module& module) {
  constexpr std::array verdict_colours{colours::faint, colours::good, colours::warning, colours::error};
  if (!ImGui::BeginTable("margins", 4, ImGuiTableFlags_RowBg | ImGuiTableFlags_SizingStretchProp)) return;
  for (const char* heading : {"Limit", "Required", "Worst", "Margin"}) ImGui::TableSetupColumn(heading);
  ImGui::TableHeadersRow();
  for (const TimingRow& row : module.timing()) {
    const std::vector<std::string> cells = timing_cells(row);
    const ImU32 colour = verdict_colours.at(static_cast<std::size_t>(row.verdict()));
    cell(row.limit.symbol, colour);
    if (ImGui::IsItemHovered())
      ImGui::SetTooltip("%s", fmt::format("{} [{}]\n{}\n{} checked: {}", cells[0], cells[1], row.limit.edges,
                                          cells[5], cells[6])
                                  .c_str());
    cell(cells[2]);
    cell(cells[3]);
    cell(row.verdict() == Verdict::undecidable ? "undecidable" : cells[4], colour);
  }
  ImGui::EndTable();
  show_wrapped("Over the whole trace. Point at a symbol for its edges and its verdict.", colours::faint);
}

void draw_memory(const MemoryView& memory) {
  const Monospace font;
  const int rows = static_cast<int>(memory.bytes.size()) / memory.row_length;
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {em() * 0.4F, 1});
  ImGui::BeginChild(memory.name.data(), {0, static_cast<float>(std::min(rows, 16) + 1) * (em() + 1) + 4},
                    false, ImGuiWindowFlags_HorizontalScrollbar);
  ImGuiListClipper clipper;
  for (clipper.Begin(rows); clipper.Step();) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
      show_text(fmt::format("{:04X}", row * memory.row_length), colours::accent);
      for (int address = row * memory.row_length; address < (row + 1) * memory.row_length; ++address) {
        ImGui::SameLine();
        const ImU32 known_colour = memory.bytes[address] == 0 ? colours::faint : colours::text;
        show_text(fmt::format("{:02X}", memory.bytes[address]),
                  memory.known[address] == 0 ? colours::faded(colours::warning, 110) : known_colour);
      }
    }
  }
  ImGui::EndChild();
  ImGui::PopStyleVar();
}

void draw_chips(const Module& module) {
  const std::vector<Inspection> chips = module.inspect();
  for (std::size_t chip = 0; chip < chips.size(); ++chip) {
    ImGui::PushID(static_cast<int>(chip));
    if (ImGui::CollapsingHeader(std::string(module.spec().vocabulary.chips[chip]).c_str(),
                                ImGuiTreeNodeFlags_DefaultOpen)) {
      if (ImGui::BeginTable("registers", 2, table_flags)) {
        for (const RegisterView& entry : chips[chip].registers) {
          cell(entry.name, colours::faint);
          cell(entry.value);
        }
        ImGui::EndTable();
      }
      for (const MemoryView& memory : chips[chip].memories) {
        show_text(fmt::format("{} (amber: never written)", memory.name), colours::faint);
        draw_memory(memory);
      }
    }
    ImGui::PopID();
  }
}

void draw_pins(const Document& document) {
  const SourceInfo& info = document.info();
  const Module& module = document.module();
  show_wrapped(fmt::format("{} on the {}, from {}; {}", info.format, module.spec().id,
                           to_string(module.start()), module.bus_name()));
  if (info.sample_period != SamplePeriod{})
    show_text("Sampled at " + to_string(sample_rate(info.sample_period)));
  for (const std::string& remark : document.remarks()) show_wrapped(remark, colours::warning);
  if (!ImGui::BeginTable("pins", 3, table_flags)) return;
  for (const PinSpec& spec : module.spec().pinout.pins) {
    cell(spec.name);
    cell(std::string(1, to_char(module.pins()[spec.pin])), colours::good);
    const auto connection = std::ranges::find(document.setup().connections, spec.pin, &Connection::pin);
    constexpr std::array kinds{"", "tied ", "assumed "};
    cell(connection == document.setup().connections.end()
             ? ""
             : kinds.at(static_cast<std::size_t>(connection->kind)) + connection->text,
         colours::faint);
  }
  ImGui::EndTable();
}

}  // namespace

// A million rows are more than ImGui's scrolling can place, so the list holds those around the playhead.
void Inspector::draw_instructions(Document& document, WaveformView& waveform) {
  constexpr std::size_t reach = 5000;
  const auto& cycles = document.timeline().cycles();
  const Vocabulary& vocabulary = document.module().spec().vocabulary;
  const std::size_t ended = document.timeline().cycles_until(document.time());
  const Monospace font;
  if (listed_at_ != document.time()) {
    first_listed_ = ended - std::min(ended, reach);
    ImGui::SetScrollY(static_cast<float>(ended - first_listed_) * ImGui::GetTextLineHeightWithSpacing() -
                      ImGui::GetWindowHeight() / 2);
    listed_at_ = document.time();
  }
  const std::size_t first = std::min(first_listed_, cycles.size());
  ImGuiListClipper clipper;
  for (clipper.Begin(static_cast<int>(std::min(cycles.size() - first, 2 * reach))); clipper.Step();) {
    for (int row = clipper.DisplayStart; row < clipper.DisplayEnd; ++row) {
      const Cycle& cycle = cycles[first + row];
      ImGui::PushID(row);
      if (ImGui::Selectable("##row", ended > 0 && cycle.end == cycles[ended - 1].end)) {
        document.go_to(cycle.end);
        waveform.show_cycles(document);
        listed_at_ = document.time();
      }
      const std::string words = vocabulary.describe(cycle);
      if (ImGui::IsItemHovered())
        ImGui::SetTooltip("%s", fmt::format("{}: {}", vocabulary.chips[cycle.chip], words).c_str());
      ImGui::PopID();
      ImGui::SameLine(0, 0);
      show_text(
          fmt::format("{:9.4f}{}", to_ns(cycle.end) / 1e6,
                      document.module().spec().chip_count > 1 ? fmt::format(" {}", cycle.chip + 1) : ""),
          colours::faint);
      ImGui::SameLine();
      show_text(words, cycle.outcome == Outcome::executed       ? colours::text
                       : cycle.outcome == Outcome::first_nibble ? colours::faint
                                                                : colours::error);
    }
  }
}

Action Inspector::draw(Document& document, WaveformView& waveform) {
  Action action = Action::none;
  if (!ImGui::BeginTabBar("inspector")) return action;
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
  page(Tab::instructions, "Instructions", [&] { draw_instructions(document, waveform); });
  page(Tab::margins, "Margins", [&] { draw_margins(document.timeline().head()); });
  page(Tab::chips, "Chips", [&] { draw_chips(document.module()); });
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
