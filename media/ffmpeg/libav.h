#pragma once

extern "C" {
#include <libavcodec/avcodec.h>
#include <libavformat/avformat.h>
#include <libavutil/mastering_display_metadata.h>
#include <libavutil/opt.h>
#include <libavutil/parseutils.h>
#include <libavutil/pixdesc.h>
#include <libswscale/swscale.h>
}

#include <memory>
#include <new>
#include <optional>
#include <span>
#include <string>

namespace zoe::ffmpeg {

/// The functions that we use. Loading their libraries takes longer than coding a short clip, so the program is not
/// linked to them, and a run on Y4M and .zoe files never loads them.
class Libav {
 public:
  Libav();

 private:
  static void* find(const char* name);

 public:
#define ZOE_LOAD(name) decltype(&::name) const name = reinterpret_cast<decltype(&::name)>(find(#name))
  ZOE_LOAD(av_d2q);
  ZOE_LOAD(av_dict_copy);
  ZOE_LOAD(av_dict_free);
  ZOE_LOAD(av_dict_get);
  ZOE_LOAD(av_dict_set);
  ZOE_LOAD(av_find_best_stream);
  ZOE_LOAD(av_find_input_format);
  ZOE_LOAD(av_frame_alloc);
  ZOE_LOAD(av_frame_free);
  ZOE_LOAD(av_frame_get_buffer);
  ZOE_LOAD(av_frame_get_side_data);
  ZOE_LOAD(av_freep);
  ZOE_LOAD(av_get_audio_frame_duration2);
  ZOE_LOAD(av_get_exact_bits_per_sample);
  ZOE_LOAD(av_get_frame_filename2);
  ZOE_LOAD(av_get_media_type_string);
  ZOE_LOAD(av_get_pix_fmt);
  ZOE_LOAD(av_guess_frame_rate);
  ZOE_LOAD(av_log_set_callback);
  ZOE_LOAD(av_mallocz);
  ZOE_LOAD(av_new_packet);
  ZOE_LOAD(av_opt_set);
  ZOE_LOAD(av_packet_alloc);
  ZOE_LOAD(av_packet_clone);
  ZOE_LOAD(av_packet_free);
  ZOE_LOAD(av_packet_unref);
  ZOE_LOAD(av_parse_time);
  ZOE_LOAD(av_pix_fmt_desc_get);
  ZOE_LOAD(av_probe_input_format3);
  ZOE_LOAD(av_read_frame);
  ZOE_LOAD(av_reduce);
  ZOE_LOAD(av_seek_frame);
  ZOE_LOAD(av_strerror);
  ZOE_LOAD(av_write_frame);
  ZOE_LOAD(av_write_trailer);
  ZOE_LOAD(avcodec_alloc_context3);
  ZOE_LOAD(avcodec_decode_subtitle2);
  ZOE_LOAD(avcodec_descriptor_get);
  ZOE_LOAD(avcodec_encode_subtitle);
  ZOE_LOAD(avcodec_find_decoder);
  ZOE_LOAD(avcodec_find_encoder);
  ZOE_LOAD(avcodec_flush_buffers);
  ZOE_LOAD(avcodec_free_context);
  ZOE_LOAD(avcodec_get_name);
  ZOE_LOAD(avcodec_open2);
  ZOE_LOAD(avcodec_parameters_alloc);
  ZOE_LOAD(avcodec_parameters_copy);
  ZOE_LOAD(avcodec_parameters_free);
  ZOE_LOAD(avcodec_parameters_from_context);
  ZOE_LOAD(avcodec_parameters_to_context);
  ZOE_LOAD(avcodec_receive_frame);
  ZOE_LOAD(avcodec_receive_packet);
  ZOE_LOAD(avcodec_send_frame);
  ZOE_LOAD(avcodec_send_packet);
  ZOE_LOAD(avformat_alloc_context);
  ZOE_LOAD(avformat_alloc_output_context2);
  ZOE_LOAD(avformat_close_input);
  ZOE_LOAD(avformat_find_stream_info);
  ZOE_LOAD(avformat_free_context);
  ZOE_LOAD(avformat_new_stream);
  ZOE_LOAD(avformat_open_input);
  ZOE_LOAD(avformat_write_header);
  ZOE_LOAD(avio_alloc_context);
  ZOE_LOAD(avio_close_dyn_buf);
  ZOE_LOAD(avio_context_free);
  ZOE_LOAD(avio_open_dyn_buf);
  ZOE_LOAD(avsubtitle_free);
  ZOE_LOAD(sws_freeContext);
  ZOE_LOAD(sws_getCoefficients);
  ZOE_LOAD(sws_getContext);
  ZOE_LOAD(sws_scale);
  ZOE_LOAD(sws_setColorspaceDetails);
#if LIBAVFORMAT_VERSION_MAJOR < 61
  ZOE_LOAD(av_stream_get_side_data);
  ZOE_LOAD(av_stream_new_side_data);
#else
  ZOE_LOAD(av_packet_side_data_get);
  ZOE_LOAD(av_packet_side_data_new);
#endif
#undef ZOE_LOAD
};

/// Throws Error if the libraries are not installed.
const Libav& lib();

struct Release {
  void operator()(AVCodecContext* codec) const { lib().avcodec_free_context(&codec); }
  void operator()(AVCodecParameters* track) const { lib().avcodec_parameters_free(&track); }
  void operator()(AVFormatContext* format) const;
  void operator()(AVFrame* frame) const { lib().av_frame_free(&frame); }
  void operator()(AVIOContext* io) const;
  void operator()(AVPacket* packet) const { lib().av_packet_free(&packet); }
  void operator()(SwsContext* scaler) const { lib().sws_freeContext(scaler); }
};

template <class T>
using Owned = std::unique_ptr<T, Release>;

/// For the result of a function that fails only for lack of memory.
template <class T>
T* allocated(T* object) {
  if (object == nullptr) throw std::bad_alloc();
  return object;
}

template <class T>
Owned<T> own(T* object) {
  return Owned<T>(allocated(object));
}

inline double seconds_of(int64_t ticks, const AVStream& track) {
  return static_cast<double>(ticks) * av_q2d(track.time_base);
}

/// When a packet is presented or, failing that, decoded.
inline std::optional<double> time_of(const AVPacket& packet, const AVStream& track) {
  const int64_t stamp = packet.pts != AV_NOPTS_VALUE ? packet.pts : packet.dts;
  return stamp != AV_NOPTS_VALUE ? std::optional(seconds_of(stamp, track)) : std::nullopt;
}

inline bool is_cover(const AVStream& track) { return (track.disposition & AV_DISPOSITION_ATTACHED_PIC) != 0; }

/// Of a track's parameters or of a frame.
int channels_of(const auto& audio) {
#if LIBAVUTIL_VERSION_INT < AV_VERSION_INT(57, 28, 100)
  return audio.channels;
#else
  return audio.ch_layout.nb_channels;
#endif
}

std::optional<std::string> tag_of(const AVDictionary* tags, const char* key);

/// With room for this many bytes.
Owned<AVPacket> new_packet(size_t size);

void set_extradata(AVCodecParameters& codec, std::span<const uint8_t> bytes);

/// Null if the installed FFmpeg cannot decode the track.
Owned<AVCodecContext> open_decoder(const AVCodecParameters& track, AVRational time_base);

std::string error_text(int code);

/// The libraries print nothing. This is the first error about a file's structure that they logged on this thread
/// since the last call, or nothing.
std::string take_logged_error();

}  // namespace zoe::ffmpeg
