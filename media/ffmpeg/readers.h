#pragma once

#include <memory>

#include "media/ffmpeg/demuxer.h"
#include "media/source.h"

namespace zoe::ffmpeg {

/// The main video of a container: as a stream if it is Zoetrope's, and otherwise decoded by libavcodec.
Source open_track(std::unique_ptr<Demuxer> demuxer, const InputOptions& options);

/// Throws Error unless the container has Zoetrope video.
std::unique_ptr<StreamInput> open_muxed_stream(std::unique_ptr<Demuxer> demuxer);

}  // namespace zoe::ffmpeg
