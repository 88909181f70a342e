"""The Zoetrope video codec on NumPy arrays."""

from . import _native
from .coding import Coding
from .comparison import compare
from .decoder import Decoder, Frame, decode
from .encoder import Encoder, Packet, encode, encode_file
from .errors import DamageWarning, Error, RateWarning, StreamError, UsageError
from .format import ContentLight, Format, MasteringDisplay
from .metrics import VideoQuality, bd_psnr, bd_rate, measure, psnr, ssim
from .picture import Picture, PictureLike
from .statistics import FrameInfo, FrameStatistics, Quality
from .y4m import read_y4m, write_y4m

__version__ = _native.version()

__all__ = [
    "Coding", "ContentLight", "DamageWarning", "Decoder", "Encoder", "Error", "Format", "Frame", "FrameInfo",
    "FrameStatistics", "MasteringDisplay", "Packet", "Picture", "PictureLike", "Quality", "RateWarning", "StreamError",
    "UsageError", "VideoQuality", "bd_psnr", "bd_rate", "compare", "decode", "encode", "encode_file", "measure", "psnr",
    "read_y4m", "ssim", "write_y4m",
]
