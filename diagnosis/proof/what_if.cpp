#include "diagnosis/proof/what_if.hpp"

#include "diagnosis/conclude.hpp"

namespace lcdsim {

void WhatIf::follow(std::span<const PinChange> changes) {
  deglitcher_.take(changes, clean_);
  apply_clean();
}

void WhatIf::apply_clean() {
  for (const PinChange& change : clean_)
    module_.apply({change.time, remap_ ? (*remap_)(change.pins) : change.pins}, log_);
  clean_.clear();
}

void WhatIf::configure(Settings settings) {
  deglitcher_.flush(clean_);
  apply_clean();
  settings.build = module_.settings().build;
  settings.strictness = module_.settings().strictness;
  module_.configure(settings);
}

WhatIf::Result WhatIf::result(Time now, Ending ending) const {
  WhatIf last = *this;
  last.deglitcher_.flush(last.clean_);
  last.apply_clean();
  last.module_.take_last_edges(last.log_);
  last.module_.advance(now);
  conclude(last.module_, ending, last.log_);
  return {last.module_, last.log_.sorted()};
}

}  // namespace lcdsim
