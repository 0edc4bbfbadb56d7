#include "reports/html/parts.hpp"
#include "reports/markup.hpp"
#include "sim/text.hpp"

namespace lcdsim::html {
namespace {

constexpr std::string_view style = R"(
:root { color-scheme: light dark; --page: #fff; --card: #f4f5f7; --text: #1b1e23; --faint: #5a616b; --rule: #d3d7dd;
  --error: #b3261e; --warning: #8a5a00; --note: #1b5fa8; --good: #1c6f35; }
@media screen and (prefers-color-scheme: dark) {
  :root { --page: #15171b; --card: #20242a; --text: #e4e7eb; --faint: #a0a8b3; --rule: #3a404a;
    --error: #ff8a80; --warning: #f0c060; --note: #8ec2ff; --good: #7fd69a; } }
body { max-width: 50rem; margin: 0 auto; padding: 1rem; background: var(--page); color: var(--text);
  font: 1rem/1.5 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.5rem; line-height: 1.3; margin: .5rem 0; }
h2 { font-size: 1.2rem; margin: 2rem 0 .5rem; break-after: avoid; }
h3 { font-size: 1rem; margin: 1rem 0 .25rem; break-after: avoid; }
p, ul { margin: .5rem 0; }
ul { padding-left: 1.25rem; }
article + article { margin-top: 3rem; border-top: 3px solid var(--rule); padding-top: 1rem; }
footer { margin-top: 2rem; }
.faint, figcaption, footer { color: var(--faint); font-size: .9rem; }
.error { --ink: var(--error); } .warning { --ink: var(--warning); } .note { --ink: var(--note); }
.good { --ink: var(--good); } .idle { --ink: var(--faint); }
.badge { color: var(--ink); border: 1px solid; border-radius: .3em; padding: 0 .35em; font-weight: 600; white-space: nowrap; }
.card { background: var(--card); border-left: .25rem solid var(--ink); border-radius: .3rem; margin: .75rem 0;
  padding: .25rem .75rem; break-inside: avoid; }
figure { margin: .75rem 0; break-inside: avoid; }
img, svg { display: block; max-width: 100%; height: auto; }
.module img { max-height: 24rem; width: auto; object-fit: contain; }
.dots { display: grid; grid-template-columns: repeat(auto-fill, minmax(242px, 1fr)); gap: 0 .75rem; }
.dots img { width: 100%; box-sizing: border-box; image-rendering: pixelated; border: 1px solid var(--rule); }
pre, code { font-family: ui-monospace, monospace; font-size: .9em; }
code { white-space: pre-wrap; }
pre { margin: .5rem 0; overflow-x: auto; line-height: 1.25; }
.screen { width: fit-content; max-width: calc(100% - 1rem); border: 1px solid var(--rule); padding: .25rem .4rem; }
.log { white-space: pre-wrap; }
.table { overflow-x: auto; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { border-bottom: 1px solid var(--rule); padding: .2rem .9rem .2rem 0; text-align: left; white-space: nowrap; }
td:first-child, td:last-child { color: var(--ink, inherit); }
.legend svg { display: inline; vertical-align: -.1em; outline: 1px solid var(--rule); margin-right: .3em; }
.legend span { display: inline-block; margin-right: 1em; }
.wave { width: 36rem; font: 12px ui-monospace, monospace; fill: var(--text); }
.wave path { fill: none; stroke: var(--text); stroke-width: 1.2; }
.wave .open { stroke-dasharray: 2 3; }
.wave .grid { stroke: var(--rule); }
.wave .measured { stroke: var(--ink); stroke-width: 2; }
.wave .required { stroke: var(--good); stroke-width: 2; }
.wave .band { fill: var(--ink); opacity: .2; }
.wave .unknown { fill: var(--faint); opacity: .4; }
@media screen and (max-width: 36rem) {
  .margins tr > :is(:nth-child(2), :nth-child(5), :nth-child(6)) { display: none; }
}
@media print {
  body { max-width: none; font-size: 10pt; }
  .card { background: none; }
  .module img { max-height: 6cm; }
  .table, pre { overflow: visible; }
  article + article { break-before: page; border: 0; } }
)";

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t first = 0; first < bytes.size(); first += 3) {
    const std::size_t count = std::min<std::size_t>(3, bytes.size() - first);
    std::uint32_t group = 0;
    for (std::size_t i = 0; i < count; ++i)
      group |= std::uint32_t{static_cast<std::uint8_t>(bytes[first + i])} << (16 - 8 * i);
    for (std::size_t i = 0; i < 4; ++i) text += i <= count ? digits[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

}  // namespace

std::string page(std::string_view title, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="generator" content="lcdsim">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{}</title>
<style>{}</style>
</head>
<body>
{}<footer>Made by lcdsim, whose models come from datasheets and have not been compared with real modules.</footer>
</body>
</html>
)",
                     escaped(title), style, body);
}

std::string picture(const Image& image, std::string_view description) {
  return fmt::format(R"(<img width="{}" height="{}" alt="{}" src="data:image/png;base64,{}">)", image.width,
                     image.height, escaped(description), base64(encode_png(image)));
}

std::string module_figure(const Module& module, const std::optional<Glass>& glass, std::string_view caption) {
  // About this many pixels along the longer side keep the page small.
  constexpr double side = 960;
  const GlassSpec& spec = module.spec().glass;
  const double in_dots = std::max(spec.body.outline.x, spec.body.outline.y) / spec.pitch.x;
  Renderer renderer(spec, std::clamp<double>(std::floor(side / in_dots), 1, default_scale));
  std::string description = module.spec().summary;
  for (const std::u32string& row : module.text()) description += '\n' + to_utf8(row);
  return fmt::format("<figure class=\"module\">{}<figcaption>{}</figcaption></figure>\n",
                     picture(renderer.render(module, glass ? *glass : Glass(module)), description),
                     escaped(caption));
}

std::string badge(std::string_view kind, std::string_view word) {
  return fmt::format(R"(<span class="badge {}">{}</span>)", kind, escaped(word));
}

}  // namespace lcdsim::html
