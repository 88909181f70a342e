#pragma once

#include <string>

#include "media/video_writer.h"
#include "tests/support/scene.h"

namespace zoe::test {

/// Writes a scene in the form that the path's extension asks for. Inline, so that only its users need zoe_media.
inline void write_scene(const std::string& path, const Scene& scene, int frames) {
  const auto writer = create_video(path, {.geometry = scene.geometry});
  for (int frame = 0; frame < frames; ++frame) writer->write(*scene.picture(frame));
  writer->finish();
}

}  // namespace zoe::test
