#pragma once

#include "panels/optics/image.hpp"

namespace lcdsim {

/// A flat picture in perspective from `view`. It keeps its size and centre, and is transparent around the
/// module.
Image tilted(const Image& flat, ViewAngle view);

}  // namespace lcdsim
