"""The containers and compressions that are known by their first bytes, and hold no bare samples."""
import re

# libsndfile reads these: FLAC, Ogg, AIFF, Wave64, big-endian WAV, AU and CAF.
SOUND = re.compile(rb"fLaC|OggS|FORM....AIF[FC]|riff\x2e\x91|RIFX....WAVE|\.snd\0\0|caff\0", re.S)

# Each is its first bytes, what it is, and what to do.
UNREAD = (
    (rb"\x1f\x8b\x08", "compressed with gzip", "unpack it with gunzip"),
    (rb"\xfd7zXZ\0", "compressed with xz", "unpack it with unxz"),
    (rb"\x28\xb5\x2f\xfd", "compressed with Zstandard", "unpack it with unzstd"),
    (rb"BZh\d1AY", "compressed with bzip2", "unpack it with bunzip2"),
    (rb"\x04\x22\x4d\x18", "compressed with LZ4", "unpack it with unlz4"),
    (rb"PK\x03\x04", "a zip archive", "unpack it with unzip"),
    (rb"7z\xbc\xaf\x27\x1c", "a 7-Zip archive", "unpack it with 7z x"),
    (rb"Rar!\x1a\x07", "a RAR archive", "unpack it with unrar x"),
    (rb".{257}ustar", "a tar archive", "unpack it with tar xf, or end its name in .sigmf if it "
     "is SigMF's"),
    (rb"\x93NUMPY", "a NumPy array", "convert it with numpy.load(NAME).astype('complex64')"
     ".tofile('new.cf32')"),
    (rb"MATLAB \d", "a MATLAB file", "write its samples with fwrite, as float32 pairs of I and Q"),
    (rb"\x89HDF\r\n", "an HDF5 file", "write its samples as raw ones with h5dump -b LE -d NAME -o"),
    (rb"BLUE(EEEI|IEEE)", "a MIDAS Blue file", "convert it to SigMF with sigmf_convert"),
    (rb"ZIQ[_2]", "SatDump's ZIQ", "record it again as cs16, or convert it with SatDump"),
    (rb"\xd4\xc3\xb2\xa1|\x0a\x0d\x0d\x0a", "a capture of network packets",
     "write their payloads to a file of raw samples"),
    (rb"ID3[\x02-\x04]\0|....ftyp|\x1a\x45\xdf\xa3", "MP3, MP4 or Matroska",
     "convert it with ffmpeg -i NAME new.wav"),
)


def name_container(head: bytes) -> str:
    """Returns what a file is and how to convert it, if its first bytes tell."""
    return next((f"it is {kind}; {remedy}" for start, kind, remedy in UNREAD
                 if re.match(start, head, re.S)), "")
