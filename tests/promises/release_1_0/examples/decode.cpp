// Prints the size of each frame of a stream and the value of its first sample: decode IN.zoe
#include <array>
#include <fstream>
#include <iostream>
#include <zoe/zoe.hpp>

int main(int argc, char** argv) try {
  std::ifstream file(argc == 2 ? argv[1] : "", std::ios::binary);
  if (!file) throw std::runtime_error("name one file that can be read");

  libzoe::Decoder decoder;
  std::array<char, 4096> chunk{};
  int frames = 0;
  while (!decoder.ended()) {
    file.read(chunk.data(), chunk.size());
    decoder.send(chunk.data(), file.gcount());
    if (!file) decoder.flush();
    while (const std::optional<zoe_frame> frame = decoder.receive()) {
      const void* luma = frame->picture.planes[0];
      const int sample =
          frame->format.bit_depth > 8 ? *static_cast<const uint16_t*>(luma) : *static_cast<const uint8_t*>(luma);
      std::cout << frame->display_index << ": " << frame->format.width << "x" << frame->format.height << ", " << sample
                << "\n";
      ++frames;
    }
  }
  for (const std::string& fault : decoder.take_faults()) std::cerr << "decode: " << fault << "\n";
  std::cout << frames << " frames\n";
} catch (const std::exception& error) {
  std::cerr << "decode: " << error.what() << "\n";
  return 1;
}
