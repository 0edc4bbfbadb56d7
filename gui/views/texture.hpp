#pragma once

#include "gui/views/style.hpp"
#include "panels/optics/image.hpp"

namespace lcdsim {

/// Pixels that OpenGL holds, which stay sharp at any size.
class Texture : Uncopyable {
 public:
  ~Texture();

  void upload(const Image& image, Rect part);
  void draw(ImVec2 min, ImVec2 max) const;

 private:
  unsigned name_ = 0;
  Rect part_;
};

}  // namespace lcdsim
