"""The format in docs/receipts.md, written from that page alone."""

import hashlib
import struct

LINE = b"readonce receipt 1\n"
OPENING, BITS, MARK, CLOSING, OUTPUT = range(1, 6)


def poly1305(message):
    """As in RFC 8439."""
    key = hashlib.sha256(LINE).digest()
    r = int.from_bytes(key[:16], "little") & 0x0ffffffc0ffffffc0ffffffc0fffffff
    total = 0
    for at in range(0, len(message), 16):
        block = int.from_bytes(message[at:at + 16] + b"\1", "little")
        total = (total + block) * r % (2**130 - 5)
    total += int.from_bytes(key[16:], "little")
    return (total % 2**128).to_bytes(16, "little")


def frames_of(data):
    """Each frame's kind, lane and contents."""
    frames, at = [], len(LINE)
    while at < len(data):
        kind, lane, length = struct.unpack_from("<HHI", data, at)
        frames.append([kind, lane, data[at + 16:at + 16 + length]])
        at += 32 + length
    return frames


def sealed(frames):
    data, checksum = LINE, bytes(16)
    for kind, lane, contents in frames:
        head = struct.pack("<HHI", kind, lane, len(contents))
        frame = head + bytes(byte ^ 255 for byte in head) + contents
        checksum = poly1305(checksum + frame)
        data += frame + checksum
    return data
