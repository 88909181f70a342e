// The least program that uses libzoe, from standard input to standard output, on one thread:
//   codec encode CPU_LEVEL   takes the first 9 frames of a Y4M file of 8-bit 4:2:0 CIF, at `fast`
//   codec decode CPU_LEVEL   gives the number of frames

#include <iostream>
#include <zoe/zoe.hpp>

namespace {

constexpr int kWidth = 352;
constexpr int kHeight = 288;
constexpr int kFrames = 9;
constexpr int kArea = kWidth * kHeight;

void encode(libzoe::Options options) {
  options["preset"] = "fast";
  libzoe::Encoder encoder(zoe_default_format(kWidth, kHeight), options);
  std::vector<char> frame(kArea * 3 / 2);
  const zoe_picture picture{{frame.data(), &frame[kArea], &frame[kArea * 5 / 4]}, {kWidth, kWidth / 2, kWidth / 2}};
  std::string header;
  std::getline(std::cin, header);
  for (int sent = 0; !encoder.ended(); ++sent) {
    if (sent < kFrames && std::getline(std::cin, header) && std::cin.read(frame.data(), std::ssize(frame))) {
      encoder.send(picture);
    } else {
      encoder.flush();
    }
    while (const auto packet = encoder.receive()) {
      std::cout.write(reinterpret_cast<const char*>(packet->data), static_cast<std::streamsize>(packet->size));
    }
  }
}

void decode(const libzoe::Options& options) {
  libzoe::Decoder decoder(options);
  std::vector<char> piece(4096);
  int frames = 0;
  while (!decoder.ended()) {
    std::cin.read(piece.data(), std::ssize(piece));
    decoder.send(piece.data(), std::cin.gcount());
    if (!std::cin) decoder.flush();
    while (decoder.receive()) ++frames;
  }
  if (!decoder.take_faults().empty()) throw std::runtime_error("the stream does not decode as it was encoded");
  std::cout << frames << '\n';
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: codec encode|decode CPU_LEVEL");
  const libzoe::Options options{{"cpu", argv[2]}, {"threads", "1"}};
  std::string(argv[1]) == "encode" ? encode(options) : decode(options);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
