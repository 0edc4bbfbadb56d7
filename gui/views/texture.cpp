#include "gui/views/texture.hpp"

#include <SDL_opengl.h>

namespace lcdsim {

Texture::~Texture() { glDeleteTextures(1, &name_); }

void Texture::upload(const Image& image, Rect part) {
  if (name_ == 0) glGenTextures(1, &name_);
  glBindTexture(GL_TEXTURE_2D, name_);
  if (part_ != part) {
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, part.width, part.height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
    part_ = part;
  }
  glPixelStorei(GL_UNPACK_ROW_LENGTH, image.width);
  glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, part.width, part.height, GL_RGBA, GL_UNSIGNED_BYTE,
                  &image.pixels[part.y * image.width + part.x]);
  glPixelStorei(GL_UNPACK_ROW_LENGTH, 0);
}

void Texture::draw(ImVec2 min, ImVec2 max) const {
  // NOLINTNEXTLINE(performance-no-int-to-ptr): ImGui names textures this way
  ImGui::GetWindowDrawList()->AddImage((ImTextureID)(std::uintptr_t)name_, min, max);
}

}  // namespace lcdsim
